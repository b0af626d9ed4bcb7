// Package table reads files of rows and columns, whatever their delimiter, title, headings and decimal mark.
package table

import (
	"errors"
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A Table is a file with what has been worked out about its layout, and the row being read.
type Table struct {
	*input.Text
	// Format is the name of the format that its columns fit.
	Format    string
	Roles     column.Roles
	Delimiter byte
	Mark      number.Mark

	// skip is the number of lines before the first row.
	skip     int
	headings row // nil if there are none
	width    int

	row row
}

// Cell returns a column of the row. It is empty if the column is missing or the row is short.
func (t *Table) Cell(index int) []byte { return t.row.cell(index) }

// Number reads a column of the row. What is its name in a message.
func (t *Table) Number(index int, what string) (float64, error) {
	x, ok := number.Parse(t.Cell(index), t.Mark)
	switch {
	case ok:
		return x, nil
	case index >= len(t.row):
		return 0, t.wrongWidth()
	}
	return 0, ledger.Damaged("the %s %.40q is not a number", what, t.Cell(index))
}

func (t *Table) wrongWidth() error {
	return ledger.Damaged("the row should have %d fields, and has %d", t.width, len(t.row))
}

// Time reads a column of the row, with the date from another unless that is [column.Missing].
func (t *Table) Time(index, dateIndex int) (geo.Seconds, error) {
	field := t.Cell(index)
	if dateIndex != column.Missing {
		field = fmt.Appendf(nil, "%s %s", t.Cell(dateIndex), field)
	}
	at, err := t.Clock.Read(field, t.Mark)
	if errors.Is(err, clock.ErrUnsettled) {
		return 0, fmt.Errorf("%.40q: %w", field, err)
	}
	return at, err
}
