package table

import (
	"maps"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/guess"
)

// weighValues checks what the headings have given against the first rows, and
// fills in what they have not. TakesTime is set if a column of times would be of use.
func (t *Table) weighValues(takesTime bool) error {
	byHeadings := maps.Clone(t.Roles)
	s := t.sample(smallSample)
	isContacts := t.Roles.Has(column.A, column.B, column.Up, column.Down) && !takesTime
	if takesTime {
		t.findTimeColumns(s)
	} else if !isContacts || s.TimingOf(t.Roles[column.Up]) != guess.TimesOfDay {
		delete(t.Roles, column.Date)
	}
	if !takesTime && !isContacts {
		delete(t.Roles, column.Time)
	}
	t.Times.Mark = t.usualMark(s.Rows)
	timeIndex := t.Roles.Index(column.Time)
	if isContacts {
		timeIndex = t.Roles.Index(column.Up)
	}
	if timeIndex == column.Missing {
		t.checkPlacesForTracks(s, takesTime)
		return nil
	}

	if !s.IsWhole && t.needsMoreRows(s, timeIndex) {
		s = t.sample(largeSample)
	}
	isFormSure := t.findForm(s, timeIndex)
	timed := t.timedRows(s, timeIndex)
	isFixes := t.Roles.HasPlace() && takesTime && !t.Roles.Has(column.Stretch)
	if isFixes && len(timed) > 1 {
		grouping := t.findID(s, timed)
		timeIsInDoubt := !byHeadings.Has(column.Time) && !byHeadings.Has(column.Date) || t.standsByDefault()
		// One poll of a feed shows no motion by itself.
		mayBePoll := grouping.Column != column.Missing && (t.Several || !s.IsWhole)
		if timeIsInDoubt && !t.isChosen(column.Time) && !grouping.ShowsMotion() && !mayBePoll {
			t.takeForPlaces(byHeadings)
			return nil
		}
		t.adoptID(s, grouping)
	}
	if isFixes && len(timed) <= 1 && t.standsByDefault() && !t.Several {
		t.takeForPlaces(byHeadings)
		return nil
	}

	t.Times.Order = s.Order(timed)
	t.sayTimeColumns(byHeadings)
	return t.sayForm(s, timeIndex, isFormSure)
}

// needsMoreRows reports whether the small sample leaves a doubt that a large one may settle.
func (t *Table) needsMoreRows(s *guess.Sample, timeIndex int) bool {
	if s.TimingOf(timeIndex) != guess.Instants {
		return true
	}
	if !t.Roles.HasPlace() {
		return false
	}
	t.findForm(s, timeIndex)
	idIndex := t.Roles.Index(column.ID)
	mayFindID := idIndex == column.Missing && !t.Several
	return mayFindID || s.IsPartOfJourney(idIndex) || !s.Fixes(t.timedRows(s, timeIndex)).GroupBy(idIndex).IsConvincing()
}

// findID returns the rows' grouping into nodes.
func (t *Table) findID(s *guess.Sample, timed []guess.TimedRow) guess.Grouping {
	fixes := s.Fixes(s.OverDays(timed))
	if t.isChosen(column.ID) {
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

// takeForPlaces goes back on the column of times, since the rows make no tracks.
func (t *Table) takeForPlaces(byHeadings column.Roles) {
	t.Ledger.Warn("%s: %s holds times, but the rows make no tracks, so they were read as fixed nodes; "+
		"say that they are with --format places, or else name the node and the time with --columns id=…,time=…",
		t.Name, t.columnName(t.Roles.Index(column.Time)))
	t.Roles = byHeadings.Without(column.Time).Without(column.Date)
	t.HasNoTimes = true
}

// checkPlacesForTracks warns of a table without times that makes tracks if a column of plain numbers is its time.
func (t *Table) checkPlacesForTracks(s *guess.Sample, takesTime bool) {
	const mostTried = 5
	if !takesTime || !t.Roles.HasPlace() {
		return
	}
	rising := s.RisingColumns()
	if len(rising) > 0 && !s.IsWhole {
		s = t.sample(largeSample)
	}
	for _, index := range rising[:min(len(rising), mostTried)] {
		trial := *s
		trial.Roles = t.Roles.With(column.Time)
		trial.Roles[column.Time] = index
		grouping := trial.Fixes(t.timedRows(&trial, index)).ID()
		if grouping.Column != column.Missing && grouping.IsConvincing() {
			t.Ledger.Warn("%s was read as fixed nodes, but its rows make tracks if %s is the time and %s the node; "+
				"say so with --columns time=%d,id=%d, or else give --format places",
				t.Name, t.columnName(index), t.columnName(grouping.Column), index+1, grouping.Column+1)
			t.HasNoTimes = true
			return
		}
	}
}
