package guess

import (
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

const (
	// labelWords are those of a heading that may well name a node.
	labelWords = "id name label number no nr num code key vehicle veh bus taxi car cab fleet plate registration " +
		"device imei serial unit tracker tag user person agent node vessel ship imo callsign icao"
	// otherLabelWords are those of things that nodes share, or pass through.
	otherLabelWords = "trip route line stop segment session block journey run shape pattern direction " +
		"operator agency type mode status state zone link edge lane road cell"
	// measureWords are those of numbers that only happen to be whole.
	measureWords = "speed velocity sog cog heading bearing course angle alt altitude elevation ele accuracy hdop " +
		"satellites sats battery occupancy delay distance odometer year month day hour minute"
)

// ID returns the grouping that the fixes bear out. The column that the headings
// have given, or the lack of one, stands unless the values speak clearly against it.
func (f *Fixes) ID() Grouping {
	incumbent := f.GroupBy(f.Roles.Index(column.ID))
	switch {
	case incumbent.Column == column.Missing:
		return f.findID(incumbent)
	case incumbent.IsConvincing() && f.IsPartOfJourney(incumbent.Column):
		return f.findVehicle(incumbent)
	case incumbent.IsConvincing():
		return incumbent
	}

	isSure := column.IsSureID(f.Headings.Cell(incumbent.Column))
	if isSure && !incumbent.mixesNodes() {
		return incumbent
	}
	rivals := slices.DeleteFunc(f.candidates(), func(g Grouping) bool { return !g.IsConvincing() })
	if oneNode := f.GroupBy(column.Missing); oneNode.isSmooth() && f.numbersRows(incumbent) {
		return f.findID(oneNode)
	}
	rival, found := f.cheapest(rivals)
	const muchBetter = 0.7
	isHinted := found && f.weightOf(rival.Column) < 1 && rival.cost < incumbent.cost
	isProved := found && rival.isSmooth() && rival.cost < muchBetter*incumbent.cost
	if isHinted || isProved {
		return rival
	}
	return incumbent
}

// IsPartOfJourney reports whether a column is headed as a trip or a stop, which are IDs only for want of better.
func (s *Sample) IsPartOfJourney(index int) bool {
	return s.headingHas(index, "trip tripid stop stopid")
}

// findVehicle looks for a column that joins trips into fewer nodes, with no more leaps.
func (f *Fixes) findVehicle(trips Grouping) Grouping {
	isNoVehicle := func(g Grouping) bool {
		const oneIn = 100
		leapsMore := g.leaps > trips.leaps+g.steps/oneIn
		isUnnamedConstant := g.Nodes == 1 && f.weightOf(g.Column) >= 1
		return g.Nodes > trips.Nodes || leapsMore || isUnnamedConstant || f.weightOf(g.Column) > 1
	}
	if vehicles, found := f.cheapest(slices.DeleteFunc(f.candidates(), isNoVehicle)); found {
		if vehicles.Nodes < trips.Nodes || f.weightOf(vehicles.Column) < 1 {
			return vehicles
		}
	}
	return trips
}

// findID looks for a column of IDs in a table whose headings show none.
func (f *Fixes) findID(oneNode Grouping) Grouping {
	candidates := f.candidates()
	if oneNode.mixesNodes() {
		const clearlyBetter = 0.8
		best, found := f.cheapest(candidates)
		if found && f.weightOf(best.Column)*best.cost < clearlyBetter*oneNode.cost {
			return best
		}
		return oneNode
	}

	// The rows could be one node's, so a column needs more than its values to be taken.
	isPlainlyID := func(g Grouping) bool {
		weight := f.weightOf(g.Column)
		leadsInRuns := g.Column == 0 && weight == 1 && !g.comesBack
		return (weight < 1 || leadsInRuns) && g.Nodes > 1 && g.IsConvincing()
	}
	if best, found := f.cheapest(slices.DeleteFunc(candidates, func(g Grouping) bool { return !isPlainlyID(g) })); found {
		return best
	}
	return oneNode
}

// MayNameNode returns the first spare column whose heading and values suit an ID, or [column.Missing].
func (s *Sample) MayNameNode() int {
	for _, index := range s.spareColumns() {
		leads := index == 0 && s.weightOf(index) == 1
		if (s.weightOf(index) < 1 || leads) && s.holdsLabels(index) {
			return index
		}
	}
	return column.Missing
}

// candidates groups the fixes by each column that could hold IDs.
func (f *Fixes) candidates() (groupings []Grouping) {
	for _, index := range f.spareColumns() {
		if f.holdsLabels(index) {
			groupings = append(groupings, f.GroupBy(index))
		}
	}
	return groupings
}

// holdsLabels reports whether nearly every row has a word or a whole number in a column.
func (s *Sample) holdsLabels(index int) bool {
	isLabel := func(row Row) bool {
		cell := row.Cell(index)
		x, isNumber := number.Parse(cell, number.DotMark)
		hasFraction := isNumber && x != math.Trunc(x) || !isNumber && number.Is(cell)
		return len(cell) > 0 && !hasFraction
	}
	isTime := s.TimingOf(index) > Numbers && !s.headingHas(index, labelWords)
	return !isTime && !s.headingHas(index, measureWords) && nearlyAll(s.Rows, isLabel)
}

// weightOf scales a column's cost by what its heading suggests.
func (s *Sample) weightOf(index int) float64 {
	switch {
	case s.headingHas(index, otherLabelWords):
		return 1.5
	case s.headingHas(index, labelWords):
		return 0.7
	}
	return 1
}

// cheapest returns the first grouping of the least weighted cost.
func (f *Fixes) cheapest(groupings []Grouping) (best Grouping, found bool) {
	least := math.Inf(1)
	for _, g := range groupings {
		if cost := f.weightOf(g.Column) * g.cost; cost < least {
			best = g
			least = cost
		}
	}
	return best, len(groupings) > 0
}

// numbersRows reports whether a column's values are one to a row, and too many or too regular to be nodes.
func (f *Fixes) numbersRows(g Grouping) bool {
	const fewestCounted, fewestOthers = 4, 20
	if g.steps > 0 || g.Nodes < fewestCounted {
		return false
	}
	numbers := f.numbers(g.Column, number.DotMark)
	countsUp := len(numbers) == len(f.Rows) && slices.IsSorted(numbers)
	return countsUp || g.Nodes >= fewestOthers
}

// ShowsMotion reports whether a grouping is one of tracks, rather than of places that happen to have times.
func (g Grouping) ShowsMotion() bool {
	if g.Column == column.Missing {
		return g.isSmooth()
	}
	return g.recurs()
}
