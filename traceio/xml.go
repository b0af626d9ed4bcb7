package traceio

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
)

const maxNesting = 64

// tokenLimit stops the XML decoder from gathering one endless token in memory.
type tokenLimit struct {
	io.Reader
	sinceToken int
}

func (l *tokenLimit) Read(p []byte) (int, error) {
	if l.sinceToken > text.MaxLine {
		return 0, fmt.Errorf("an element or text is longer than the limit of %d MiB; check that this is the right file", text.MaxLine>>20)
	}
	n, err := l.Reader.Read(p)
	l.sinceToken += n
	return n, err
}

// eachToken passes read every token of an XML file. A file that is not well
// formed is an error even without Strict, since nothing after the fault can be trusted.
func (r *reader) eachToken(read func(xml.Token) error) error {
	source := &tokenLimit{Reader: r.file}
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for depth := 0; ; source.sinceToken = 0 {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok && strings.Contains(syntax.Msg, "EOF") {
			err = errors.New("the file is cut off before its closing tags; copy it again, or let the program that writes it finish")
		} else if ok {
			err = fmt.Errorf("the XML is malformed (%.100s); mend it there", syntax.Msg)
		}
		switch token.(type) {
		case xml.StartElement:
			if depth++; depth > maxNesting {
				err = fmt.Errorf("elements are nested deeper than the limit of %d; check that this is the right file", maxNesting)
			}
		case xml.EndElement:
			depth--
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = read(token)
		}
		if err := r.settle(line, err); err != nil {
			return err
		}
	}
}

func named(name xml.Name, want string) bool { return strings.EqualFold(name.Local, want) }

func attribute(e xml.StartElement, name string) []byte {
	for _, a := range e.Attr {
		if named(a.Name, name) {
			return bytes.TrimSpace([]byte(a.Value))
		}
	}
	return nil
}
