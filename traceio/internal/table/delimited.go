package table

import (
	"bytes"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// delimited is the rows of a text file: a line each, or several if a quoted field runs over line ends.
type delimited struct {
	file      *input.Text
	delimiter byte
	// skip is the number of lines before the first row.
	skip     int
	headings row
	width    int

	row row
	// lastLength is that of the last field of the latest rows, of which there have been lengthRun.
	lastLength, lengthRun int
}

// newTextTable returns the table of some rows, before anything is known of its columns.
func newTextTable(rows *delimited) *Table {
	return &Table{
		Source:      rows.file.Source,
		Delimiter:   rows.delimiter,
		headings:    rows.headings,
		headingLine: max(1, rows.skip),
		width:       rows.width,
		rows:        rows,
	}
}

func (d *delimited) sample(count int) (rows []row, isWhole bool) {
	lines, isWhole := d.file.FirstLines(d.skip + count)
	for _, line := range lines[min(d.skip, len(lines)):] {
		fields, _ := split(nil, line, d.delimiter)
		isCutShort := d.headings == nil && d.width > 0 && len(fields) != d.width
		if !isBlank(fields) && line[0] != '#' && !isCutShort {
			rows = append(rows, fields)
		}
	}
	return rows, isWhole
}

func (d *delimited) err() error { return d.file.File.Err() }

func (d *delimited) settle(line int, err error) error { return d.file.Settle(line, err) }

func (d *delimited) next() (line int, cells row, more bool, fault error) {
	file := d.file.File
	for text, more := file.Line(); more; text, more = file.Line() {
		line = file.Number
		if line <= d.skip {
			continue
		}
		if isRow, fault := d.parseRow(text); isRow {
			return line, d.row, true, fault
		}
	}
	return 0, nil, false, nil
}

// parseRow makes a line the present row. Blank lines, comments and headings are no rows.
func (d *delimited) parseRow(line []byte) (isRow bool, fault error) {
	var closed bool
	d.row, closed = split(d.row[:0], line, d.delimiter)
	if isBlank(d.row) {
		return false, nil
	}
	if isComment := line[0] == '#' && len(d.row) < d.width; isComment {
		return false, nil
	}
	if !closed {
		closed = d.joinLines(line)
	}

	switch {
	case !closed:
		return true, ledger.Damaged("a quote is never closed")
	case len(d.row) > d.width && !isBlank(d.row[d.width:]):
		return true, wrongWidth(d.width, len(d.row))
	case len(d.row) < d.width && d.file.File.Unterminated:
		return true, wrongWidth(d.width, len(d.row))
	}
	d.watchLastField()
	return !d.repeatsHeadings(), nil
}

// watchLastField warns of a file that ends in the middle of a number, as far as its other rows can show that.
func (d *delimited) watchLastField() {
	const convincingRun = 5
	last := d.row[len(d.row)-1]
	isShort := len(last) < d.lastLength && d.lengthRun >= convincingRun
	if isShort && d.file.File.Unterminated && number.Is(last) {
		d.file.Ledger.Warn("%s:%d: the last number is shorter than those above it and has no line end, "+
			"so the file may be cut off", d.file.Name, d.file.File.Number)
	}
	if len(last) != d.lastLength {
		d.lastLength = len(last)
		d.lengthRun = 0
	}
	d.lengthRun++
}

// repeatsHeadings finds where files were joined end to end.
func (d *delimited) repeatsHeadings() bool {
	const byteOrderMark = "\ufeff"
	return slices.EqualFunc(d.row, d.headings, func(field, heading []byte) bool {
		return bytes.Equal(bytes.TrimPrefix(field, []byte(byteOrderMark)), heading)
	})
}

// joinLines completes a row whose quoted field runs over line ends. It takes
// the next lines only if they make a row of the right width, so that a stray
// quote costs one row and not the rest of the file.
func (d *delimited) joinLines(first []byte) bool {
	const mostLines, mostBytes = 20, 16 << 10
	joined := bytes.Clone(first)
	ahead := bytes.ReplaceAll(d.file.File.Peek(mostBytes), []byte("\r\n"), []byte("\n"))
	for extra := 1; extra <= mostLines && len(ahead) > 0; extra++ {
		var line []byte
		line, ahead = cutLine(ahead)
		if d.isWholeRow(line) {
			return false
		}
		joined = append(joined, '\n')
		joined = append(joined, line...)

		var closed bool
		d.row, closed = split(d.row[:0], joined, d.delimiter)
		if !closed {
			continue
		}
		if len(d.row) != d.width {
			return false
		}
		for range extra {
			d.file.File.Line()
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

func (d *delimited) isWholeRow(line []byte) bool {
	fields, closed := split(nil, line, d.delimiter)
	return closed && len(fields) == d.width
}
