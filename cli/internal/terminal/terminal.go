// Package terminal keeps what users' files hold from steering a terminal.
package terminal

import (
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/ndnroam/ndnroam/internal/text"
)

// Guard returns a writer to a file. If that is a terminal, control characters other than line ends
// and tabs are spelt out. Any other file gets the bytes as they are, so that it can be read back.
func Guard(file *os.File) io.Writer {
	if !term.IsTerminal(int(file.Fd())) {
		return file
	}
	return &guard{screen: file}
}

type guard struct {
	screen io.Writer
	// unfinished is the start of a character whose end comes with the next write.
	unfinished []byte
}

func (g *guard) Write(content []byte) (int, error) {
	rest := slices.Concat(g.unfinished, content)
	var shown strings.Builder
	for len(rest) > 0 && utf8.FullRune(rest) {
		r, size := utf8.DecodeRune(rest)
		rest = rest[size:]
		if r == '\n' || r == '\t' {
			shown.WriteRune(r)
		} else {
			shown.WriteString(text.Printable(string(r)))
		}
	}
	g.unfinished = rest

	if _, err := io.WriteString(g.screen, shown.String()); err != nil {
		return 0, err
	}
	return len(content), nil
}
