package table

import (
	"fmt"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/guess"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// findTimeColumns leaves the table a column of times if it has one, and a
// column of dates only where that completes times of day.
func (t *Table) findTimeColumns(s *guess.Sample) {
	roles := t.Roles
	if !roles.Has(column.Time) && roles.Has(column.Date) {
		roles[column.Time] = roles[column.Date]
		if countsDays := s.TimingOf(roles[column.Date]) == guess.Numbers; countsDays && !t.isChosen(column.Date) {
			t.giveRole(column.Time, s.TimeColumn())
		}
	}
	if roles.Index(column.Time) == roles.Index(column.Date) {
		delete(roles, column.Date)
	}

	isUnreadable := roles.Has(column.Time) && s.TimingOf(roles[column.Time]) == guess.NoTiming
	if !roles.Has(column.Time) || isUnreadable && !t.isChosen(column.Time) {
		t.giveRole(column.Time, s.TimeColumn())
	}
	if isOuter(t.headings.Cell(roles.Index(column.Time))) && !t.isChosen(column.Time) {
		if own := s.ColumnOf(guess.Instants); !isOuter(t.headings.Cell(own)) && !s.IsOtherTime(own) {
			t.giveRole(column.Time, own)
		}
	}
	if !roles.Has(column.Time) {
		t.giveRole(column.Time, t.datesBesideTimes(s))
	}
	if roles.Has(column.Time) {
		t.pairDateWithTime(s)
	}
}

// datesBesideTimes returns a column of dates whose heading is unknown, for a table with no better times.
func (t *Table) datesBesideTimes(s *guess.Sample) int {
	if !t.Roles.Has(column.ID) || !column.IsSureID(t.headings.Cell(t.Roles[column.ID])) {
		return column.Missing
	}
	return s.ColumnOf(guess.Dates)
}

func (t *Table) pairDateWithTime(s *guess.Sample) {
	roles := t.Roles
	switch s.TimingOf(roles[column.Time]) {
	case guess.Instants:
		delete(roles, column.Date)
		if !t.isChosen(column.Time) {
			t.giveRole(column.Time, s.FinerThan(roles[column.Time]))
		}

	case guess.TimesOfDay:
		if !roles.Has(column.Date) {
			t.giveRole(column.Date, s.ColumnOf(guess.Dates))
		}

	case guess.Dates:
		delete(roles, column.Date)
		better := s.TimeColumn()
		if better == column.Missing || t.isChosen(column.Time) {
			return
		}
		if s.TimingOf(better) != guess.Instants {
			roles[column.Date] = roles[column.Time]
		}
		roles[column.Time] = better

	case guess.Numbers:
		if roles.Has(column.Date) && !s.CouldShareOut(roles[column.Time], roles[column.Date]) {
			t.Ledger.Note("%s: %s and %s make no date and time together, so only the second was read",
				t.Name, t.columnName(roles[column.Date]), t.columnName(roles[column.Time]))
			delete(roles, column.Date)
		}
	}
}

// giveRole does nothing if the column is missing.
func (t *Table) giveRole(role column.Role, index int) {
	if index != column.Missing {
		t.Roles[role] = index
	}
}

// sayTimeColumns names the columns of the time that the values have shown.
func (t *Table) sayTimeColumns(byHeadings column.Roles) {
	for _, role := range []column.Role{column.Time, column.Date} {
		index, found := t.Roles[role]
		wasHeaded := index == byHeadings.Index(column.Time) || index == byHeadings.Index(column.Date)
		if found && !wasHeaded {
			t.Ledger.Note("%s: took %s for the %s, by its values; --columns %[3]s=… names another",
				t.Name, t.columnName(index), role)
		}
	}
}

// findForm settles how the times are written, and reports whether the values leave no doubt.
func (t *Table) findForm(s *guess.Sample, index int) (sure bool) {
	// An offset in a heading may not know of summer time, as the user's zone does.
	east, hasZone := clock.ZoneInHeading(string(t.headings.Cell(index)))
	t.Times.InUTC = hasZone && (east == 0 || !t.Clock.HasUsersZone())
	t.Times.East = east
	if t.Given.TimeForm != clock.BySize {
		t.Times.Form = t.Given.TimeForm
		return true
	}
	t.Times.Form, sure = s.Form(index, t.Times.Mark)
	return sure
}

// sayForm notes a form that the values have shown, and refuses one that they have not settled.
func (t *Table) sayForm(s *guess.Sample, index int, sure bool) error {
	form := t.Times.Form
	switch {
	case t.Given.TimeForm != clock.BySize:
		if s.HoldsNumbers(index) {
			t.Heed(input.TimeFormOption)
		}
	case !sure:
		return fmt.Errorf("%s holds numbers such as %.40q beside the date; "+
			"say what they are with --time-form seconds, minutes, hhmmss or hhmm", t.columnName(index), s.Rows[0].Cell(index))
	case form == clock.BySize && s.SkipLikeAClock(index, t.Times.Mark):
		t.Ledger.Warn("%s: %s was read as seconds, though it skips from 59 to 100 as a clock does; "+
			"say what it is with --time-form hhmm, hhmmss or seconds", t.Name, t.columnName(index))
	case form != clock.BySize && form != clock.Seconds:
		t.Ledger.Note("%s: read %s as %s; --time-form overrides that", t.Name, t.columnName(index), form.Describe())
	}
	return nil
}

func (t *Table) timedRows(s *guess.Sample, index int) []guess.TimedRow {
	trial := t.Times
	trial.Clock = t.Clock.Scratch()
	return s.Timed(trial, index)
}
