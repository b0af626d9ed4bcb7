package traceio

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
)

// A table is a file of rows and columns, with what has been worked out about its layout.
type table struct {
	*reader
	format    string
	delimiter byte // ' ' for any run of spaces and tabs
	mark      decimalMark
	// skip is the number of lines before the first row.
	skip     int
	headings [][]byte // nil if there are none
	width    int
	columns  map[role]int

	row [][]byte
}

// split cuts a line into trimmed, unquoted fields. It reports false if a quote stays open.
func split(fields [][]byte, line []byte, delimiter byte) ([][]byte, bool) {
	blank := func(c byte) bool { return c == ' ' || c == '\t' && delimiter != '\t' }
	for more := true; more; {
		for len(line) > 0 && blank(line[0]) {
			line = line[1:]
		}
		if delimiter == ' ' && len(line) == 0 {
			break
		}
		if len(line) > 1 && line[0] == '=' && line[1] == '"' {
			line = line[1:] // how spreadsheets are told to keep digits as text
		}
		var quoted []byte
		if len(line) > 0 && line[0] == '"' {
			var closed bool
			if quoted, line, closed = unquote(line[1:]); !closed {
				return append(fields, quoted), false
			}
		}
		end := bytes.IndexByte(line, delimiter)
		if delimiter == ' ' {
			end = slices.IndexFunc(line, blank)
		}
		field := line
		if more = end >= 0; more {
			field, line = line[:end], line[end+1:]
		}
		if len(quoted) > 0 {
			field = append(slices.Clip(quoted), bytes.TrimSpace(field)...)
		}
		fields = append(fields, bytes.TrimSpace(field))
	}
	return fields, true
}

// unquote reads up to the closing quote. It copies only if a quote is doubled.
func unquote(line []byte) (content, rest []byte, closed bool) {
	for at := 0; ; at += 2 {
		i := bytes.IndexByte(line[at:], '"')
		if i < 0 {
			return line, nil, false
		}
		if at += i; at+1 == len(line) || line[at+1] != '"' {
			if content = line[:at]; at > i {
				content = bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
			}
			return content, line[at+1:], true
		}
	}
}

func isBlank(fields [][]byte) bool {
	return !slices.ContainsFunc(fields, func(f []byte) bool { return len(f) > 0 })
}

// joinLines completes a row whose quoted field runs over line ends. It takes
// the next lines only if they make a row of the right width, so that a stray
// quote costs one row and not the rest of the file.
func (t *table) joinLines(first []byte) bool {
	const mostLines, mostBytes = 20, 16 << 10
	joined := bytes.Clone(first)
	ahead := bytes.ReplaceAll(t.file.Peek(mostBytes), []byte("\r\n"), []byte("\n"))
	for extra := 1; extra <= mostLines && len(ahead) > 0; extra++ {
		end := bytes.IndexAny(ahead, "\r\n")
		if end < 0 {
			end = len(ahead)
		}
		line := ahead[:end]
		if alone, closed := split(nil, line, t.delimiter); closed && len(alone) == t.width {
			return false
		}
		joined, ahead = append(append(joined, '\n'), line...), ahead[min(end+1, len(ahead)):]
		var closed bool
		if t.row, closed = split(t.row[:0], joined, t.delimiter); closed {
			for i := 0; i < extra && len(t.row) == t.width; i++ {
				t.file.Line()
			}
			return len(t.row) == t.width
		}
	}
	return false
}

// A heldRow waits for a later row to settle its date.
type heldRow struct {
	line   int
	fields [][]byte
}

const mostHeldRows = 2_000_000

// eachRow calls read with t.row set to each row in turn.
func (t *table) eachRow(read func() error) error {
	var held []heldRow
	for line, more := t.file.Line(); more; line, more = t.file.Line() {
		number := t.file.Number
		if number <= t.skip {
			continue
		}
		isRow, err := t.parseRow(line)
		if isRow && err == nil {
			err = read()
		}
		if errors.Is(err, errUnsettled) {
			fields := make([][]byte, len(t.row))
			for i, f := range t.row {
				fields[i] = bytes.Clone(f)
			}
			if held = append(held, heldRow{number, fields}); len(held) == mostHeldRows {
				break
			}
		} else if err := t.settle(number, err); err != nil {
			return err
		}
		if len(held) > 0 && t.clock.order != "" {
			if err := t.release(held, read); err != nil {
				return err
			}
			held = nil
		}
	}
	return cmp.Or(t.file.Err(), t.release(held, read))
}

func (t *table) release(held []heldRow, read func() error) error {
	for _, row := range held {
		t.row = row.fields
		if err := t.settle(row.line, read()); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) parseRow(line []byte) (isRow bool, err error) {
	var closed bool
	t.row, closed = split(t.row[:0], line, t.delimiter)
	switch {
	case isBlank(t.row) || line[0] == '#' && len(t.row) < t.width:
		return false, nil
	case !closed && !t.joinLines(line):
		return true, damaged("a quote is never closed")
	case len(t.row) > t.width && !isBlank(t.row[t.width:]):
		return true, damaged("the row should have %d fields, and has %d", t.width, len(t.row))
	case len(t.row) < t.width && t.file.Unterminated:
		return true, damaged("the row is cut off")
	}
	// Files joined end to end repeat their headings.
	return !slices.EqualFunc(t.row, t.headings, func(a, b []byte) bool { return bytes.Equal(bytes.TrimPrefix(a, []byte("\ufeff")), b) }), nil
}

// cell returns a column of the row. It is empty if the column is −1 or the row is short.
func (t *table) cell(column int) []byte {
	if column < 0 || column >= len(t.row) {
		return nil
	}
	return t.row[column]
}

// column returns the column that has a role, or −1.
func (t *table) column(r role) int {
	if i, found := t.columns[r]; found {
		return i
	}
	return -1
}

func (t *table) number(column int, what string) (float64, error) {
	x, ok := parseNumber(t.cell(column), t.mark)
	switch {
	case ok:
		return x, nil
	case column >= len(t.row):
		return 0, damaged("the row should have %d fields, and has %d", t.width, len(t.row))
	}
	return 0, damaged("the %s %.40q is not a number", what, t.cell(column))
}

// time reads a column, with the date from another unless that is −1.
func (t *table) time(column, dateColumn int) (geo.Seconds, error) {
	field := t.cell(column)
	if dateColumn >= 0 {
		field = fmt.Appendf(nil, "%s %s", t.cell(dateColumn), field)
	}
	at, err := t.clock.read(field, t.mark)
	if errors.Is(err, errUnsettled) {
		return 0, fmt.Errorf("%.40q: %w", field, err)
	}
	return at, err
}
