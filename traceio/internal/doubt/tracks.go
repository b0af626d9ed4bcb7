package doubt

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/clean"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A fleet is the nodes that have fixes with times.
type fleet struct {
	*ledger.Ledger
	rules clean.Rules
	nodes []clean.Signs
	// total sums the counts of all the nodes.
	total clean.Signs
}

// Tracks checks the nodes that have places.
func Tracks(r *input.Reading, rules clean.Rules, cleaned *clean.Result) {
	f := fleet{Ledger: r.Ledger, rules: rules}
	var placed []clean.Signs
	for _, s := range cleaned.Signs {
		switch {
		case s.Fixes == 0:
		case s.Kind == gather.Placed:
			placed = append(placed, s)
		default:
			f.add(s)
		}
	}

	if r.Given.Format != "places" {
		checkPlaces(r.Ledger, placed)
	}
	if len(f.nodes) == 0 {
		return
	}
	if areMixed := f.checkTwoPlaces(); !areMixed {
		f.checkSpeed(cleaned)
	}
	f.checkMotion()
	f.checkBreaks()
	f.checkRelay()
}

func (f *fleet) add(s clean.Signs) {
	f.nodes = append(f.nodes, s)
	f.total.Fixes += s.Fixes
	f.total.Fast += s.Fast
	f.total.Gaps += s.Gaps
	f.total.Jumps += s.Jumps
}

func (f *fleet) steps() int { return f.total.Fixes - len(f.nodes) }

// checkTwoPlaces finds several nodes that were read as one. A few odd fixes among many are a receiver's faults.
func (f *fleet) checkTwoPlaces() (warned bool) {
	var mixed []clean.Signs
	for _, s := range f.nodes {
		odd := s.Leaps + s.Doubles
		if odd >= 2 && 3*odd >= s.Fixes+s.Doubles {
			mixed = append(mixed, s)
		}
	}
	const remedy = "if rows of several nodes are mixed, name the column of IDs with --columns id=…"
	switch len(mixed) {
	case 0:
		return false
	case 1:
		f.Warn("node %.60q is often in two places at once; "+remedy, mixed[0].ID)
	default:
		f.Warn("%s of the %s nodes, such as %.60q, are often in two places at once; "+remedy,
			text.Count(len(mixed)), text.Count(len(f.nodes)), mixed[0].ID)
	}
	return 2*len(mixed) > len(f.nodes)
}

func (f *fleet) checkSpeed(cleaned *clean.Result) {
	fast := f.Dropped[ledger.TooFast] + f.total.Jumps
	switch {
	case fast > 1 && fast > cleaned.Points/10:
		f.Warn("%s were too fast to be true; if these nodes do pass %v km/h, raise --max-speed, "+
			"or else check the times with --time-form", text.Counted(fast, "fix"), f.rules.MaxSpeed)
	case cleaned.Projection == nil && 2*f.total.Fast > f.steps():
		f.Warn("most steps are faster than %v km/h; check the times and the places with --time-form and --units, "+
			"or else raise --max-speed", f.rules.MaxSpeed)
	}
}

func (f *fleet) checkMotion() {
	moving, single := 0, 0
	for _, s := range f.nodes {
		if s.Moves {
			moving++
		}
		if s.Fixes == 1 {
			single++
		}
	}
	switch {
	case len(f.nodes) > 1 && 10*single >= 9*len(f.nodes):
		f.Warn("%s of the %s nodes have just one fix, and so exist only for an instant; "+
			"give more of the feed, or name the column of IDs with --columns id=…, or read fixed nodes with --format places",
			text.Count(single), text.Count(len(f.nodes)))
	case moving == 0 && f.total.Fixes > 1:
		f.Warn("nothing moves, though there are times; if the nodes should, name the node and the place with --columns")
	}
}

// checkBreaks finds tracks that have fallen apart, because their fixes are far apart in time.
func (f *fleet) checkBreaks() {
	const manyPieces = 100
	gaps := f.total.Gaps
	isShattered := gaps >= manyPieces*len(f.nodes) && 10*gaps > f.steps()
	if gaps > 1 && 2*gaps >= f.steps() || isShattered {
		f.Warn("the tracks are cut into %s, as %s of their %s take longer than %v and nodes are absent meanwhile; "+
			"raise --max-gap or give --gaps, or else check the times with --time-form",
			text.Counted(gaps+len(f.nodes), "piece"), text.Count(gaps), text.Counted(f.steps(), "step"), f.rules.MaxGap)
	}
}

// checkRelay finds one track that was read as many nodes, each of which takes over where another ends.
func (f *fleet) checkRelay() {
	const (
		fewestNodes              = 10
		longestPause geo.Seconds = 10 * 60
		farthest     geo.Metres  = 150
		// lookBack is the number of ends, nearest in time, among which a start looks for its own.
		lookBack = 20
	)
	nodes := slices.DeleteFunc(slices.Clone(f.nodes), func(s clean.Signs) bool {
		return s.Kind != gather.Measured || s.Fixes == 1
	})
	if len(nodes) < fewestNodes {
		return
	}
	slices.SortFunc(nodes, func(a, b clean.Signs) int { return cmp.Compare(a.Last.T, b.Last.T) })

	takeOver := 0
	for _, s := range nodes {
		ended, _ := slices.BinarySearchFunc(nodes, s.First.T+1e-3, func(other clean.Signs, t geo.Seconds) int {
			return cmp.Compare(other.Last.T, t)
		})
		handsOver := func(other clean.Signs) bool {
			return s.First.T-other.Last.T <= longestPause && s.First.Distance(other.Last.Point) <= farthest
		}
		if slices.ContainsFunc(nodes[max(0, ended-lookBack):ended], handsOver) {
			takeOver++
		}
	}
	if 4*takeOver >= 3*len(nodes) {
		f.Warn("%s of the %s nodes start where and when another ends, so the IDs may be those of trips; "+
			"name the vehicle's with --columns id=…", text.Count(takeOver), text.Count(len(nodes)))
	}
}

// checkPlaces finds the fixes of a track that were read as fixed nodes: they stand a few paces from each other.
func checkPlaces(l *ledger.Ledger, placed []clean.Signs) {
	const fewest, lookBack = 30, 8
	const aFewPaces geo.Metres = 25
	if len(placed) < fewest {
		return
	}
	crowded := 0
	for i, s := range placed {
		isNear := func(other clean.Signs) bool { return s.First.Distance(other.First.Point) < aFewPaces }
		if slices.ContainsFunc(placed[max(0, i-lookBack):i], isNear) {
			crowded++
		}
	}
	if 3*crowded > 2*len(placed) {
		l.Warn("most of the %s fixed nodes stand within %v m of another, like the fixes of a track; "+
			"name the time with --columns time=…, or else give --format places", text.Count(len(placed)), aFewPaces)
	}
}
