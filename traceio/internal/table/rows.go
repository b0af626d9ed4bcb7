package table

import (
	"bytes"
	"errors"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A heldRow waits for a later row to settle the order of its day and month.
type heldRow struct {
	line   int
	fields row
}

const mostHeldRows = 2_000_000

// EachRow calls read with the table at each row in turn, and settles the result.
func (t *Table) EachRow(read func() error) error {
	var held []heldRow
	for line, more := t.File.Line(); more; line, more = t.File.Line() {
		lineNumber := t.File.Number
		if lineNumber <= t.skip {
			continue
		}
		isRow, err := t.parseRow(line)
		if isRow && err == nil {
			err = read()
		}

		if errors.Is(err, clock.ErrUnsettled) {
			held = append(held, heldRow{line: lineNumber, fields: t.row.clone()})
			if len(held) == mostHeldRows {
				break
			}
		} else if err := t.Settle(lineNumber, err); err != nil {
			return err
		}

		if len(held) > 0 && t.Clock.KnowsDateOrder() {
			if err := t.release(held, read); err != nil {
				return err
			}
			held = nil
		}
	}
	if err := t.File.Err(); err != nil {
		return err
	}
	return t.release(held, read)
}

func (t *Table) release(held []heldRow, read func() error) error {
	for _, waiting := range held {
		t.row = waiting.fields
		if err := t.Settle(waiting.line, read()); err != nil {
			return err
		}
	}
	return nil
}

// parseRow makes a line the table's row. Blank lines, comments and headings are no rows.
func (t *Table) parseRow(line []byte) (isRow bool, err error) {
	var closed bool
	t.row, closed = split(t.row[:0], line, t.Delimiter)
	if t.row.isBlank() {
		return false, nil
	}
	if isComment := line[0] == '#' && len(t.row) < t.width; isComment {
		return false, nil
	}
	if !closed {
		closed = t.joinLines(line)
	}

	switch {
	case !closed:
		return true, ledger.Damaged("a quote is never closed")
	case len(t.row) > t.width && !t.row[t.width:].isBlank():
		return true, t.wrongWidth()
	case len(t.row) < t.width && t.File.Unterminated:
		return true, ledger.Damaged("the row is cut off")
	}
	return !t.repeatsHeadings(), nil
}

// repeatsHeadings finds where files were joined end to end.
func (t *Table) repeatsHeadings() bool {
	const byteOrderMark = "\ufeff"
	return slices.EqualFunc(t.row, t.headings, func(field, heading []byte) bool {
		return bytes.Equal(bytes.TrimPrefix(field, []byte(byteOrderMark)), heading)
	})
}

// joinLines completes a row whose quoted field runs over line ends. It takes
// the next lines only if they make a row of the right width, so that a stray
// quote costs one row and not the rest of the file.
func (t *Table) joinLines(first []byte) bool {
	const mostLines, mostBytes = 20, 16 << 10
	joined := bytes.Clone(first)
	ahead := bytes.ReplaceAll(t.File.Peek(mostBytes), []byte("\r\n"), []byte("\n"))
	for extra := 1; extra <= mostLines && len(ahead) > 0; extra++ {
		var line []byte
		line, ahead = cutLine(ahead)
		if t.isWholeRow(line) {
			return false
		}
		joined = append(joined, '\n')
		joined = append(joined, line...)

		var closed bool
		t.row, closed = split(t.row[:0], joined, t.Delimiter)
		if !closed {
			continue
		}
		if len(t.row) != t.width {
			return false
		}
		for range extra {
			t.File.Line()
		}
		return true
	}
	return false
}

// cutLine parts text at its first CR or LF.
func cutLine(text []byte) (line, rest []byte) {
	if end := bytes.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end], text[end+1:]
	}
	return text, nil
}

func (t *Table) isWholeRow(line []byte) bool {
	fields, closed := split(nil, line, t.Delimiter)
	return closed && len(fields) == t.width
}
