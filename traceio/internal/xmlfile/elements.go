package xmlfile

import (
	"bytes"
	"encoding/xml"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// An Element is one that is open, or has just closed.
type Element struct {
	// Name is in lower case, without its namespace. Parent is the same of the element around it.
	Name, Parent string
	// Line is that of the tag.
	Line  int
	Start xml.StartElement
	// Text is what stands before the closing tag, back to the tag before, trimmed.
	Text []byte
}

// EachElement calls opened and closed for every element of a file, and settles the results.
func EachElement(file *input.Text, opened, closed func(*Element) error) error {
	var open []Element
	var content []byte
	return eachToken(file, func(token xml.Token, line int) error {
		switch t := token.(type) {
		case xml.StartElement:
			e := Element{Name: strings.ToLower(t.Name.Local), Line: line, Start: t}
			if len(open) > 0 {
				e.Parent = open[len(open)-1].Name
			}
			open = append(open, e)
			content = content[:0]
			return opened(&open[len(open)-1])

		case xml.CharData:
			if len(content) < text.MaxLine {
				content = append(content, t...)
			}

		case xml.EndElement:
			e := &open[len(open)-1]
			open = open[:len(open)-1]
			e.Text = bytes.TrimSpace(content)
			content = content[:0]
			return closed(e)
		}
		return nil
	})
}
