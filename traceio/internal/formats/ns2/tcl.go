package ns2

import (
	"bytes"
	"iter"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// commandsOf parts a line of Tcl at the semicolons that are outside quotes and braces, and stops at a comment.
func commandsOf(words [][]byte) iter.Seq[[][]byte] {
	return func(yield func([][]byte) bool) {
		hasSemicolon := func(word []byte) bool { return bytes.IndexByte(word, ';') >= 0 }
		if !slices.ContainsFunc(words, hasSemicolon) {
			yield(words)
			return
		}
		for rest := bytes.Join(words, []byte(" ")); len(rest) > 0; {
			var command []byte
			command, rest = cutCommand(rest)
			words := input.AppendWords(nil, command)
			if len(words) == 0 {
				continue
			}
			if isComment := words[0][0] == '#'; isComment || !yield(words) {
				return
			}
		}
	}
}

func cutCommand(line []byte) (command, rest []byte) {
	inQuotes := false
	braces := 0
	for i, c := range line {
		switch {
		case c == '"':
			inQuotes = !inQuotes
		case c == '{':
			braces++
		case c == '}':
			braces--
		case c == ';' && !inQuotes && braces <= 0:
			return line[:i], line[i+1:]
		}
	}
	return line, nil
}
