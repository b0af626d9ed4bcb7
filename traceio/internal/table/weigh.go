package table

import (
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/guess"
)

// weighValues checks what the headings have given against the first rows, and fills in what they have not.
func (t *Table) weighValues(wanted Wanted) error {
	timeless := t.Roles.Without(column.Time).Without(column.Date)
	areContacts := t.Roles.Has(column.A, column.B, column.Up, column.Down)
	timesMatter := wanted.FormatOf(t.Roles.With(column.Time)) != wanted.FormatOf(timeless)
	switch {
	case areContacts && (!timesMatter || !t.Roles.Has(column.Time)):
		return t.weighContacts()
	case timesMatter:
		return t.weighTimedRows()
	}
	t.Roles = timeless
	t.Times.Mark = t.usualMark(t.sample(smallSample).Rows)
	return nil
}

func (t *Table) weighContacts() error {
	up := t.Roles[column.Up]
	if t.sample(smallSample).TimingOf(up) != guess.TimesOfDay {
		delete(t.Roles, column.Date)
	}
	s := t.sampleForTimes(up)
	return t.settleTimes(s, up)
}

func (t *Table) weighTimedRows() error {
	byHeadings := maps.Clone(t.Roles)
	first := t.sample(smallSample)
	t.findTimeColumns(first)
	timeIndex, isTimed := t.Roles[column.Time]
	if !isTimed {
		t.Times.Mark = t.usualMark(first.Rows)
		t.checkPlacesForTracks(first)
		return nil
	}

	s := t.sampleForTimes(timeIndex)
	if isOurOwn := t.Roles.Has(column.Stretch); t.Roles.HasPlace() && !isOurOwn {
		timed := t.timedRows(s, timeIndex)
		grouping := t.findID(s, timed)
		if t.arePlacesAfterAll(byHeadings, grouping, timed) {
			t.takeForPlaces(byHeadings)
			return nil
		}
		t.adoptID(s, grouping)
	}
	t.sayTimeColumns(byHeadings)
	return t.settleTimes(s, timeIndex)
}

// arePlacesAfterAll reports whether the times are only something about fixed nodes, such as when each was built.
func (t *Table) arePlacesAfterAll(byHeadings column.Roles, g guess.Grouping, timed []guess.TimedRow) bool {
	isHeaded := byHeadings.Has(column.Time) || byHeadings.Has(column.Date)
	if t.isChosen(column.Time) || isHeaded && !t.standsByDefault() || g.ShowsMotion() {
		return false
	}
	// One poll of a feed shows no motion by itself.
	mayHaveMore := t.Several || len(timed) >= largeSample/2
	return !mayHaveMore || !guess.AreOfOneMoment(timed)
}

// sampleForTimes returns enough rows to judge a column of times by, and settles how its numbers are written.
func (t *Table) sampleForTimes(index int) *guess.Sample {
	s := t.sample(smallSample)
	t.Times.Mark = t.usualMark(s.Rows)
	t.findForm(s, index)
	if !s.IsWhole && t.needsMoreRows(s, index) {
		s = t.sample(largeSample)
		t.findForm(s, index)
	}
	return s
}

func (t *Table) settleTimes(s *guess.Sample, index int) error {
	isFormSure := t.findForm(s, index)
	t.Times.Order = s.Order(t.timedRows(s, index))
	return t.sayForm(s, index, isFormSure)
}

// needsMoreRows reports whether the small sample leaves a doubt that a large one may settle.
func (t *Table) needsMoreRows(s *guess.Sample, timeIndex int) bool {
	if s.TimingOf(timeIndex) != guess.Instants {
		return true
	}
	if !t.Roles.HasPlace() {
		return false
	}
	idIndex := t.Roles.Index(column.ID)
	mayFindID := idIndex == column.Missing && !t.Several
	if mayFindID || s.IsPartOfJourney(idIndex) {
		return true
	}
	return !s.Fixes(t.timedRows(s, timeIndex)).GroupBy(idIndex).IsConvincing()
}

// takeForPlaces goes back on the column of times, since the rows make no tracks.
func (t *Table) takeForPlaces(byHeadings column.Roles) {
	index := t.Roles.Index(column.Time)
	if isOnlyOfExport := isOuter(t.headings.Cell(index)) && t.standsByDefault(); !isOnlyOfExport {
		t.Ledger.Warn("%s: %s holds times, but the rows make no tracks, so they were read as fixed nodes; "+
			"say that they are with --format places, or else name the node and the time with --columns id=…,time=…",
			t.Name, t.columnName(index))
	}
	t.Roles = byHeadings.Without(column.Time).Without(column.Date)
	t.HasNoTimes = true
}

// checkPlacesForTracks warns of a table without times that makes tracks if a column of plain numbers is its time.
func (t *Table) checkPlacesForTracks(s *guess.Sample) {
	const mostTried = 5
	if !t.Roles.HasPlace() {
		return
	}
	isOurCount := func(index int) bool { return t.standsByDefault() && string(t.headings.Cell(index)) == t.placeID }
	rising := slices.DeleteFunc(s.RisingColumns(), isOurCount)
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
