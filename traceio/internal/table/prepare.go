package table

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/guess"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// The rows that are looked at first, and those that are if the first leave a doubt.
const smallSample, largeSample = 200, 20_000

var (
	// vitalRoles are those for which the wrong one of two columns would falsify the trace.
	vitalRoles = []column.Role{column.ID, column.Time, column.Lat, column.Lon, column.X, column.Y}
	// numericRoles are those whose values may show the decimal mark.
	numericRoles = []column.Role{
		column.Time, column.Lat, column.Lon, column.X, column.Y, column.Up, column.Down, column.Size,
	}
)

// prepare settles what can be seen from the first rows, and with that the format.
func (t *Table) prepare(wanted Wanted) error {
	t.Heed(input.ColumnsOption)
	if err := t.refuseTwinHeadings(); err != nil {
		return err
	}
	t.Times = clock.Reader{Clock: t.Clock, Ledger: t.Ledger, Name: t.Name}
	if err := t.weighValues(wanted); err != nil {
		return fmt.Errorf("%s:%d: %w", t.Name, t.headingLine, err)
	}

	nodeOf := guess.NodeNamer(t.Roles)
	t.Times.NodeOfRow = func() []byte { return nodeOf(t.row) }
	t.Format = wanted.FormatOf(t.Roles)
	if t.Format == "" {
		return t.whatIsMissing()
	}
	return nil
}

func (t *Table) refuseTwinHeadings() error {
	if t.headings == nil || t.Delimiter == 0 {
		return nil
	}
	for _, role := range vitalRoles {
		index, found := t.Roles[role]
		if !found || t.isChosen(role) {
			continue
		}
		heading := t.headings[index]
		isTwin := func(other []byte) bool { return bytes.EqualFold(other, heading) }
		if slices.ContainsFunc(t.headings[index+1:], isTwin) {
			return fmt.Errorf("%s:%d: two columns are headed %q; pick one by its number, as in --columns %s=%d",
				t.Name, t.headingLine, heading, role, index+1)
		}
	}
	return nil
}

// isChosen reports whether the user has named the column of a role.
func (t *Table) isChosen(role column.Role) bool {
	_, chosen := t.Given.Columns[role]
	return chosen
}

// sample returns the first rows. It shares the table's roles.
func (t *Table) sample(count int) *guess.Sample {
	s := &guess.Sample{Headings: t.headings, Width: t.width, Roles: t.Roles}
	s.Rows, s.IsWhole = t.rows.sample(count)
	if t.Roles.HasPlace() {
		s.PlaceOf = t.roughPlaces(s.Rows)
		s.KeepPlacedRows()
	}
	return s
}

// usualMark returns the decimal mark that most numbers show, if any does.
func (t *Table) usualMark(rows []row) number.Mark {
	votes := map[number.Mark]int{}
	for _, r := range rows {
		for _, role := range numericRoles {
			if field := r.Cell(t.Roles.Index(role)); len(field) > 0 && number.Is(field) {
				votes[number.MarkOf(string(field))]++
			}
		}
	}
	switch {
	case votes[number.CommaMark] > votes[number.DotMark]:
		return number.CommaMark
	case votes[number.DotMark] > 0:
		return number.DotMark
	}
	return number.EitherMark
}

// columnName returns what a message calls a column.
func (t *Table) columnName(index int) string {
	if heading := t.headings.Cell(index); len(heading) > 0 {
		return fmt.Sprintf("the column %.60q", heading)
	}
	return fmt.Sprintf("column %d", index+1)
}
