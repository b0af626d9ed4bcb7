package input

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A Text is a file as UTF-8, whatever it was packed or encoded in.
type Text struct {
	Source
	File *text.File
	head *Head
}

// ReadText runs read on the bytes as text, and then says what the text layer noticed.
func (b *Binary) ReadText(read func(*Text) error) error {
	file, err := text.New(b.Name, b.Content, b.Given.Encoding)
	if err != nil {
		return err
	}
	if !file.IsWide {
		b.Heed(EncodingOption)
	}
	readErr := read(&Text{Source: b.Source, File: file})
	// A file that broke off explains whatever the format then made of it.
	if err := cmp.Or(file.Err(), readErr); err != nil {
		return err
	}

	if file.Guessed() {
		b.Ledger.Note("%s is not UTF-8, so it was read as Windows-1252; --encoding names another code page", b.Name)
	}
	return nil
}

// Settle is [Source.Settle], which also says that a damaged last line without a line end may be cut off.
func (t *Text) Settle(line int, err error) error {
	if err != nil && t.File.Unterminated && line == t.File.Number {
		err = fmt.Errorf("%w, so the file may be cut off", err)
	}
	return t.Source.Settle(line, err)
}

// EachLine passes read the words of every line that is neither blank nor a comment, and settles the result.
func (t *Text) EachLine(read func(words [][]byte) error) error {
	var words [][]byte
	for line, more := t.File.Line(); more; line, more = t.File.Line() {
		words = AppendWords(words[:0], line)
		if len(words) == 0 || isComment(words) {
			continue
		}
		if err := t.Settle(t.File.Number, read(words)); err != nil {
			return err
		}
	}
	return t.File.Err()
}

func isComment(words [][]byte) bool { return words[0][0] == '#' }

// AppendWords appends the parts of a line between spaces and control characters.
func AppendWords(words [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		if i > start {
			words = append(words, line[start:i])
		}
	}
	return words
}

// Sidecar returns a number from a file of settings beside the one being read, and whether it is above 0.
// It is the word after key on a line of the file whose name ends as given.
func (t *Text) Sidecar(ending, key string) (value float64, found bool) {
	const mostBytes = 1 << 20
	file, err := os.Open(filepath.Join(filepath.Dir(t.Path), t.Stem()+ending))
	if err != nil {
		return 0, false
	}
	defer file.Close()
	lines, err := text.New(ending, bufio.NewReader(io.LimitReader(file, mostBytes)), "")
	if err != nil {
		return 0, false
	}

	for line, more := lines.Line(); more; line, more = lines.Line() {
		if rest, hasKey := bytes.CutPrefix(line, []byte(key)); hasKey {
			x, ok := number.Parse(bytes.Trim(rest, " \t="), number.EitherMark)
			return x, ok && x > 0
		}
	}
	return 0, false
}
