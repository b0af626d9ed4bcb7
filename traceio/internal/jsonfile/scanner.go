package jsonfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/ndnroam/ndnroam/internal/text"
)

// A scanner reads the tokens of JSON, and counts lines.
type scanner struct {
	source *bufio.Reader
	line   int
	// linesEndValues is set if a document may not run on to the next line.
	linesEndValues bool
	afterCR        bool
}

// A syntaxError is a place at which the text is not JSON.
type syntaxError string

func (e syntaxError) Error() string { return string(e) }

func unexpected(found byte, wanted string) error {
	return syntaxError(fmt.Sprintf("%q stands where %s should", found, wanted))
}

const errLineEnds = syntaxError("the line ends too soon")

// A gap is where white space stands.
type gap bool

const withinDocument, betweenDocuments gap = false, true

// peek passes over white space, and returns the next byte without consuming it.
func (s *scanner) peek(where gap) (byte, error) {
	for {
		c, err := s.source.ReadByte()
		isLineEnd := c == '\n' || c == '\r'
		switch {
		case err != nil:
			return 0, err
		case c > ' ' && (c != ',' || where == withinDocument):
			s.afterCR = false
			s.unread()
			return c, nil
		case isLineEnd && where == withinDocument && s.linesEndValues:
			s.unread()
			return 0, errLineEnds
		case c == '\r', c == '\n' && !s.afterCR:
			s.line++
		}
		s.afterCR = c == '\r'
	}
}

// skip consumes the byte that peek has returned.
func (s *scanner) skip() { _, _ = s.source.ReadByte() }

// unread puts back the byte that has just been read.
func (s *scanner) unread() { _ = s.source.UnreadByte() }

// skipLine consumes what is left of the line, but not its end.
func (s *scanner) skipLine() {
	for {
		c, err := s.source.ReadByte()
		if err != nil {
			return
		}
		if c == '\n' || c == '\r' {
			s.unread()
			return
		}
	}
}

// expect checks the next byte without consuming it.
func (s *scanner) expect(want byte, what string) error {
	c, err := s.peek(withinDocument)
	if err == nil && c != want {
		return unexpected(c, what)
	}
	return err
}

// opensList reports whether the [ that is next is followed by an array, an object or its own end.
func (s *scanner) opensList() bool {
	const farEnough = 1 << 10
	ahead, _ := s.source.Peek(farEnough)
	inside := bytes.TrimSpace(ahead[1:])
	return len(inside) == 0 || inside[0] == '{' || inside[0] == '[' || inside[0] == ']'
}

var errLongString = fmt.Errorf("a value is longer than the limit of %d MiB; check that this is the right file",
	text.MaxLine>>20)

// appendString reads a string from its opening quote.
func (s *scanner) appendString(content []byte) ([]byte, error) {
	s.skip()
	hasEscapes, isEscaped := false, false
	for len(content) <= text.MaxLine {
		c, err := s.source.ReadByte()
		switch {
		case err != nil:
			return content, err
		case c == '\n' || c == '\r':
			s.unread()
			return content, errLineEnds
		case c == '"' && !isEscaped && hasEscapes:
			return unescape(content)
		case c == '"' && !isEscaped:
			return content, nil
		}
		isEscaped = c == '\\' && !isEscaped
		hasEscapes = hasEscapes || isEscaped
		content = append(content, c)
	}
	return content, errLongString
}

func unescape(content []byte) ([]byte, error) {
	var plain string
	if json.Unmarshal(fmt.Appendf(nil, `"%s"`, content), &plain) != nil {
		return content, syntaxError("a string has a bad escape")
	}
	return append(content[:0], plain...), nil
}

// word reads a number, true, false or null.
func (s *scanner) word(v *Value) error {
	const longest = 400
	for len(v.Text) < longest {
		c, err := s.source.ReadByte()
		if err != nil {
			return err // no document ends in a word
		}
		if !isInWord(c) {
			s.unread()
			break
		}
		v.Text = append(v.Text, c)
	}

	v.Kind = Word
	switch string(v.Text) {
	case "true", "false":
		return nil
	case "null", "NaN", "Infinity", "-Infinity":
		v.Kind = Null
		v.Text = v.Text[:0]
		return nil
	case "":
		return syntaxError("a value is missing")
	}
	if first := v.Text[0]; first != '-' && (first < '0' || first > '9') {
		return syntaxError(fmt.Sprintf("%.20q is no value", v.Text))
	}
	return nil
}

func isInWord(c byte) bool {
	isLetter := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'
	return isLetter || c >= '0' && c <= '9' || c == '.' || c == '-' || c == '+'
}
