// Package table reads rows and columns: from text, whatever its delimiter, title,
// headings and decimal mark, and from the records of formats such as JSON.
package table

import (
	"errors"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/guess"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A Table is a file with what has been worked out about its layout, and the row being read.
type Table struct {
	input.Source
	// Format is the name of the format that its columns fit.
	Format string
	Roles  column.Roles
	// Delimiter is 0 for records.
	Delimiter byte
	// Times reads the table's times. Its Mark is that of all the table's numbers.
	Times clock.Reader
	// HasNoTimes is set if the rows are fixed places, and the user need not be told so again.
	HasNoTimes bool
	// NullsAreUsual is set if a row without a place or a time is of no use, rather than damaged.
	NullsAreUsual bool

	headings row // nil if there are none
	// headingLine is the line for messages about the columns.
	headingLine int
	width       int
	// placeID is [Records.PlaceID], and askedFor the columns that [Table.Headed] has found.
	placeID  string
	askedFor []int

	rows rowSource
	row  row
}

// A row is the cells of one line or record.
type row = guess.Row

// A rowSource is where a table's rows come from.
type rowSource interface {
	// sample returns up to so many rows from the start without consuming them, and whether there are no more.
	sample(count int) (rows []row, isWhole bool)
	// next returns a row with its line, and any fault in it. It is valid until the next call.
	next() (line int, cells row, more bool, fault error)
	// err returns the error that stopped next, if any.
	err() error
	// settle is [input.Source.Settle].
	settle(line int, err error) error
}

// Cell returns a column of the row. It is empty if the column is missing or the row is short.
func (t *Table) Cell(index int) []byte { return t.row.Cell(index) }

// Headed returns the column with the first of some headings that is there, as
// [column.PlainHeading] leaves them, or else [column.Missing].
func (t *Table) Headed(headings ...string) int {
	for _, wanted := range headings {
		index := slices.IndexFunc(t.headings, func(heading []byte) bool { return column.PlainHeading(heading) == wanted })
		if index != column.Missing {
			t.askedFor = append(t.askedFor, index)
			return index
		}
	}
	return column.Missing
}

// Number reads a column of the row. What is its name in a message.
func (t *Table) Number(index int, what string) (float64, error) {
	x, ok := number.Parse(t.Cell(index), t.Times.Mark)
	switch {
	case ok:
		return x, nil
	case index >= len(t.row):
		return 0, wrongWidth(t.width, len(t.row))
	}
	return 0, ledger.Damaged("the %s %.40q is not a number", what, t.Cell(index))
}

func wrongWidth(want, got int) error {
	return ledger.Damaged("the row should have %d fields, and has %d", want, got)
}

// OtherColumns counts those that have no role.
func (t *Table) OtherColumns() int { return t.width - len(t.Roles) }

// Time reads a column of the row, with the date from another unless that is [column.Missing].
func (t *Table) Time(index, dateIndex int) (geo.Seconds, error) {
	if t.NullsAreUsual && IsNull(t.Cell(index)) {
		return 0, ledger.Expected(ledger.NoTime)
	}
	date := t.Cell(dateIndex)
	if dateIndex != column.Missing && len(date) == 0 {
		return 0, ledger.Damaged("the date is empty")
	}
	return t.Times.Read(t.Cell(index), date)
}

// A heldRow waits for a later row to settle the order of its day and month.
type heldRow struct {
	line  int
	cells row
}

const mostHeldRows = 2_000_000

// EachRow calls read with the table at each row in turn, and settles the result.
func (t *Table) EachRow(read func() error) error {
	var held []heldRow
	for len(held) < mostHeldRows {
		line, cells, more, err := t.rows.next()
		if !more {
			break
		}
		t.row = cells
		if err == nil {
			err = read()
		}

		if errors.Is(err, clock.ErrUnsettled) {
			held = append(held, heldRow{line: line, cells: cloneRow(cells)})
		} else if err := t.rows.settle(line, err); err != nil {
			return err
		}
		if len(held) > 0 && t.Clock.KnowsDateOrder() {
			if err := t.release(held, read); err != nil {
				return err
			}
			held = nil
		}
	}
	if err := t.rows.err(); err != nil {
		return err
	}
	return t.release(held, read)
}

func (t *Table) release(held []heldRow, read func() error) error {
	for _, waiting := range held {
		t.row = waiting.cells
		if err := t.Settle(waiting.line, read()); err != nil {
			return err
		}
	}
	return nil
}
