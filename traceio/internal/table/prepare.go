package table

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

var (
	// vitalRoles are those for which the wrong one of two columns would falsify the trace.
	vitalRoles = []column.Role{column.ID, column.Time, column.Lat, column.Lon, column.X, column.Y}
	// numericRoles are those whose values may show the decimal mark.
	numericRoles = []column.Role{
		column.Time, column.Lat, column.Lon, column.X, column.Y, column.Up, column.Down, column.Size,
	}
)

// prepare settles what can be seen from the first rows.
func (t *Table) prepare(rows []row) error {
	if err := t.refuseTwinHeadings(); err != nil {
		return err
	}
	t.settleDateColumn(rows)
	t.Mark = t.usualMark(rows)
	return nil
}

func (t *Table) refuseTwinHeadings() error {
	if t.headings == nil {
		return nil
	}
	for _, role := range vitalRoles {
		index, found := t.Roles[role]
		_, chosen := t.Given.Columns[role]
		if !found || chosen {
			continue
		}
		heading := t.headings[index]
		isTwin := func(other []byte) bool { return bytes.EqualFold(other, heading) }
		if slices.ContainsFunc(t.headings[index+1:], isTwin) {
			return fmt.Errorf("%s:%d: two columns are headed %q; pick one by its number, as in --columns %s=%d",
				t.Name, t.skip, heading, role, index+1)
		}
	}
	return nil
}

// settleDateColumn leaves a column of dates only where it completes a column of times of day.
func (t *Table) settleDateColumn(rows []row) {
	dateIndex, found := t.Roles[column.Date]
	if !found {
		return
	}
	if !t.Roles.Has(column.Time) {
		t.Roles[column.Time] = dateIndex
	}
	timeIndex := t.Roles[column.Time]
	needsNoDate := func(r row) bool {
		m, ok := clock.ParseMoment(string(r.cell(timeIndex)))
		return !ok || m.HasDate
	}
	timesAreWhole := len(rows) > 0 && needsNoDate(rows[0]) && needsNoDate(middle(rows))
	if timeIndex == dateIndex || timesAreWhole {
		delete(t.Roles, column.Date)
	}
}

func middle(rows []row) row { return rows[len(rows)/2] }

// usualMark returns the decimal mark that most numbers show, if any does.
func (t *Table) usualMark(rows []row) number.Mark {
	votes := map[number.Mark]int{}
	for _, r := range rows {
		for _, role := range numericRoles {
			if field := r.cell(t.Roles.Index(role)); len(field) > 0 && number.Is(field) {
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
