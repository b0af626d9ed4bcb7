package table

import (
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/guess"
)

// findID returns the rows' grouping into nodes.
func (t *Table) findID(s *guess.Sample, timed []guess.TimedRow) guess.Grouping {
	fixes := s.Fixes(s.OverDays(timed))
	if t.isChosen(column.ID) || len(timed) < 2 {
		return fixes.GroupBy(t.Roles.Index(column.ID))
	}
	grouping := fixes.ID()
	// A file that is sorted by node may show only its first.
	if grouping.Column == column.Missing && !s.IsWhole && !t.Several {
		if labelled := fixes.GroupBy(s.MayNameNode()); labelled.Nodes == 1 {
			return labelled
		}
	}
	return grouping
}

// adoptID makes a grouping's column that of the IDs, and says so if the headings did not.
func (t *Table) adoptID(s *guess.Sample, g guess.Grouping) {
	const remedy = "--columns id=… names another"
	before := t.Roles.Index(column.ID)
	isTrip := s.IsPartOfJourney(before) && g.Column != column.Missing
	switch {
	case g.Column == before && isTrip && !t.isChosen(column.ID):
		t.Ledger.Note("%s: took %s for the node, for want of a vehicle's; "+remedy, t.Name, t.columnName(before))
	case g.Column == before:
	case isTrip:
		t.Ledger.Note("%s: took %s for the node, by its values, rather than %s; "+remedy,
			t.Name, t.columnName(g.Column), t.columnName(before))
	case before == column.Missing:
		t.Ledger.Note("%s: took %s for the node, by its values; "+remedy, t.Name, t.columnName(g.Column))
	case g.Column == column.Missing:
		t.Ledger.Note("%s: %s only numbers the rows of one track, so it is no ID; "+remedy, t.Name, t.columnName(before))
	default:
		t.Ledger.Note("%s: took %s for the node, since the values of %s make no tracks; "+remedy,
			t.Name, t.columnName(g.Column), t.columnName(before))
	}

	t.Roles[column.ID] = g.Column
	if g.Column == column.Missing {
		delete(t.Roles, column.ID)
	}
}
