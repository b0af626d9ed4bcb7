package guess

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/leap"
)

// A fix is a row with its time and its place in metres.
type fix struct {
	Row
	geo.Waypoint
}

// Fixes are the rows of a sample that have a time and a place, in order of time.
type Fixes struct {
	*Sample
	all []fix
	// spread is the usual distance between two fixes that have nothing to do with each other.
	spread geo.Metres
}

// Fixes places the timed rows.
func (s *Sample) Fixes(rows []TimedRow) *Fixes {
	f := &Fixes{Sample: s}
	for _, row := range rows {
		if place, ok := s.PlaceOf(row.Row); ok {
			f.all = append(f.all, fix{Row: row.Row, Waypoint: geo.Waypoint{T: row.At, Point: place}})
		}
	}
	slices.SortStableFunc(f.all, func(a, b fix) int { return cmp.Compare(a.T, b.T) })

	const leastSpread = 100
	distances := make([]geo.Metres, len(f.all))
	for i, one := range f.all {
		const prime = 7919 // scatters the pairs, whatever rhythm the rows have
		other := f.all[(i*prime+len(f.all)/2)%len(f.all)]
		distances[i] = one.Distance(other.Point)
	}
	f.spread = max(leastSpread, median(distances))
	return f
}

// A Grouping is what comes of taking one column for the node.
type Grouping struct {
	// Column is [column.Missing] if all the rows are one node.
	Column int
	Nodes  int
	// The steps from each fix to the next of its node, and those of them that are of a kind.
	steps, smooth, leaps int
	// comesBack is set if a node's fixes are interrupted by another's.
	comesBack bool
	// cost is the length of all the steps, in spreads. A step costs 1 at most, as does
	// a new node, and a leap costs 2. The true nodes explain the fixes at the least cost.
	cost float64
}

// GroupBy takes a column for the node.
func (f *Fixes) GroupBy(index int) Grouping {
	g := Grouping{Column: index}
	tracks := map[string][]geo.Waypoint{}
	previous := ""
	for _, one := range f.all {
		node := string(one.Cell(index))
		track := append(tracks[node], one.Waypoint)
		tracks[node] = track
		if len(track) == 1 {
			g.Nodes++
			g.cost++
		} else {
			g.addStep(track, f.spread)
			g.comesBack = g.comesBack || node != previous
		}
		previous = node
	}
	return g
}

func (g *Grouping) addStep(track []geo.Waypoint, spread geo.Metres) {
	g.steps++
	step := leap.Into(track)
	if step == leap.Leap {
		g.leaps++
		g.cost += 2
		return
	}
	if step == leap.Smooth {
		g.smooth++
	}
	last := len(track) - 1
	g.cost += min(1, float64(track[last].Distance(track[last-1].Point)/spread))
}

// mixesNodes reports whether a node is often in two places at once.
func (g Grouping) mixesNodes() bool { return 10*g.leaps > g.steps }

// recurs reports whether many fixes follow another of their node.
func (g Grouping) recurs() bool { return g.steps > 0 && 2*g.steps >= g.Nodes }

// isSmooth reports whether most steps are those of a node on its way.
func (g Grouping) isSmooth() bool { return 2*g.smooth > g.steps && !g.mixesNodes() }

// IsConvincing reports whether the fixes make tracks, so that more rows would not change the choice.
func (g Grouping) IsConvincing() bool { return g.recurs() && !g.mixesNodes() }
