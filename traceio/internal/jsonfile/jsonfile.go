// Package jsonfile streams JSON and JSON Lines as trees of a bounded size. Unlike
// encoding/json, it knows the line of each value, and reads on after a damaged line.
package jsonfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

const (
	maxNesting = 64
	// A document is passed on in parts of so many values.
	batchSize      = 200_000
	smallBatchSize = 1000
	// worthReusing is the most values whose memory is kept for the next.
	worthReusing = 10_000
	// The limits on what cannot be parted.
	maxValues = 10_000_000
	maxBytes  = 512 << 20
)

// recordSeparator opens each text of a JSON sequence.
const recordSeparator = '\x1e'

// Opens reports whether a file starts as JSON does, rather than with a title in brackets.
func Opens(head *input.Head) bool {
	start := bytes.TrimLeft(head.Bytes(), string(recordSeparator))
	if len(start) == 0 || start[0] != '[' {
		return len(start) > 0 && start[0] == '{'
	}
	inside := bytes.TrimSpace(start[1:])
	if len(inside) == 0 || bytes.IndexByte([]byte(`{["]`), inside[0]) >= 0 {
		return true
	}
	firstLine, _, _ := bytes.Cut(start, []byte("\n"))
	return bytes.HasSuffix(bytes.TrimSpace(firstLine), []byte("]")) && bytes.Count(firstLine, []byte(",")) >= 2
}

// Each calls visit with every document of a file, and with every item of one that is an
// array of arrays or objects. An object with a long array of objects comes in several
// visits, each with the next of those and with the members that stand before them.
func Each(file *input.Text, visit func(*Value) error) error {
	return each(file, parser{visit: visit, batch: batchSize})
}

// EachInSmallParts is Each for a reader that needs no two objects of an array at once. It reuses their memory, and so is faster.
func EachInSmallParts(file *input.Text, visit func(*Value) error) error {
	return each(file, parser{visit: visit, batch: smallBatchSize})
}

func each(file *input.Text, p parser) error {
	p.inLines = isInLines(file.Head())
	p.scanner = scanner{source: bufio.NewReaderSize(file.File, 64<<10), line: 1}
	for {
		_, err := p.peek(betweenDocuments)
		if errors.Is(err, io.EOF) {
			return nil
		}
		firstLine := p.line
		if err == nil {
			err = p.topDocument()
		}
		if err = p.explain(file, firstLine, err); err != nil {
			return err
		}
	}
}

// isInLines reports whether most of a file's first lines look like whole objects.
func isInLines(head *input.Head) bool {
	whole, all := 0, 0
	for _, line := range head.Lines {
		line = bytes.TrimRight(line, " \t")
		if len(line) > 0 {
			all++
		}
		if len(line) > len("{}") && line[0] == '{' && line[len(line)-1] == '}' {
			whole++
		}
	}
	return 2*whole > all && all > 1 && head.OpensWith("{")
}

// explain settles a fault in a line of JSON Lines, and says where any other error is.
func (p *parser) explain(file *input.Text, firstLine int, err error) error {
	if visitErr, fromVisit := errors.AsType[visitError](err); fromVisit {
		return visitErr.error
	}
	_, isSyntax := errors.AsType[syntaxError](err)
	isCutOff := errors.Is(err, io.EOF)
	switch {
	case err == nil:
		return nil
	case isSyntax && p.inLines:
		p.skipLine()
		return file.Source.Settle(firstLine, ledger.Damaged("the JSON is malformed (%v)", err))
	case isCutOff && p.inLines:
		return file.Source.Settle(firstLine, ledger.Damaged("the JSON is cut off"))
	case isSyntax:
		return fmt.Errorf("%s:%d: the JSON is malformed (%w); mend it there", file.Name, p.line, err)
	case isCutOff:
		return fmt.Errorf("%s:%d: the JSON is cut off before its closing brackets; "+
			"copy it again, or let the program that writes it finish", file.Name, p.line)
	}
	return fmt.Errorf("%s:%d: %w", file.Name, p.line, err)
}

// A visitError is the caller's own, which is passed back as it is.
type visitError struct{ error }
