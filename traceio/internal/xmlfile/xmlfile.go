// Package xmlfile streams the tokens of an XML file, within limits on their size and depth.
package xmlfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

const maxNesting = 64

// EachToken passes read every token of a file, and settles the result. A file that is not well
// formed is an error even without --strict, since nothing after the fault can be trusted.
func EachToken(file *input.Text, read func(xml.Token) error) error {
	return eachToken(file, func(token xml.Token, _ int) error { return read(token) })
}

func eachToken(file *input.Text, read func(token xml.Token, line int) error) error {
	tokens := newDecoder(file.File)
	for {
		token, err := tokens.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		line, _ := tokens.xml.InputPos()
		if err == nil {
			err = read(token, line)
		}
		if err := file.Settle(line, err); err != nil {
			return err
		}
	}
}

// Root returns the name of a file's outermost element, which is empty if its head shows none.
func Root(head *input.Head) xml.Name {
	if !head.OpensWith("<") {
		return xml.Name{}
	}
	tokens := newDecoder(bytes.NewReader(head.Bytes()))
	for {
		token, err := tokens.next()
		if err != nil {
			return xml.Name{}
		}
		if start, isStart := token.(xml.StartElement); isStart {
			return start.Name
		}
	}
}

// Named reports whether a name is the one wanted, in any case and any namespace.
func Named(name xml.Name, want string) bool { return strings.EqualFold(name.Local, want) }

// Attribute returns the trimmed value of an element's attribute, or nil.
func Attribute(e xml.StartElement, name string) []byte {
	for _, a := range e.Attr {
		if Named(a.Name, name) {
			return bytes.TrimSpace([]byte(a.Value))
		}
	}
	return nil
}

// A decoder holds an XML decoder to the limits, and puts its errors in a user's words.
type decoder struct {
	xml    *xml.Decoder
	source *tokenLimit
	depth  int
}

func newDecoder(utf8 io.Reader) *decoder {
	source := &tokenLimit{Reader: utf8}
	d := &decoder{xml: xml.NewDecoder(source), source: source}
	// The text layer has decoded the file, whatever encoding it declares.
	d.xml.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return d
}

func (d *decoder) next() (xml.Token, error) {
	d.source.sinceToken = 0
	token, err := d.xml.Token()
	if err != nil {
		return nil, explain(err)
	}
	switch token.(type) {
	case xml.StartElement:
		d.depth++
	case xml.EndElement:
		d.depth--
	}
	if d.depth > maxNesting {
		return nil, fmt.Errorf("elements are nested deeper than the limit of %d; check that this is the right file",
			maxNesting)
	}
	return token, nil
}

func explain(err error) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !isSyntax:
		return err
	case strings.Contains(syntax.Msg, "EOF"):
		return errors.New("the file is cut off before its closing tags; " +
			"copy it again, or let the program that writes it finish")
	}
	return fmt.Errorf("the XML is malformed (%.100s); mend it there", syntax.Msg)
}

// tokenLimit stops the XML decoder from gathering one endless token in memory.
type tokenLimit struct {
	io.Reader
	sinceToken int
}

func (l *tokenLimit) Read(p []byte) (int, error) {
	if l.sinceToken > text.MaxLine {
		return 0, fmt.Errorf("an element or text is longer than the limit of %d MiB; check that this is the right file",
			text.MaxLine>>20)
	}
	n, err := l.Reader.Read(p)
	l.sinceToken += n
	return n, err
}
