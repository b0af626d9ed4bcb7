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
	// Sample has only those rows, in the order of the file.
	*Sample
	all []fix
	// spread is the usual distance between two fixes that have nothing to do with each other.
	spread geo.Metres
}

// Fixes places the timed rows, and leaves out those that repeat another.
func (s *Sample) Fixes(rows []TimedRow) *Fixes {
	f := &Fixes{Sample: new(*s)}
	f.Rows = nil
	seen := map[geo.Waypoint]bool{}
	for _, row := range rows {
		place, ok := s.PlaceOf(row.Row)
		w := geo.Waypoint{T: row.At, Point: place}
		if ok && !seen[w] {
			seen[w] = true
			f.Rows = append(f.Rows, row.Row)
			f.all = append(f.all, fix{Row: row.Row, Waypoint: w})
		}
	}
	slices.SortStableFunc(f.all, func(a, b fix) int { return cmp.Compare(a.T, b.T) })
	f.spread = spreadOf(f.all)
	return f
}

// spreadOf returns the upper quartile of the distances between fixes that are paired at random.
func spreadOf(fixes []fix) geo.Metres {
	const least = 100
	if len(fixes) < 2 {
		return least
	}
	distances := make([]geo.Metres, len(fixes))
	for i, one := range fixes {
		const prime = 7919 // scatters the pairs, whatever rhythm the rows have
		ahead := 1 + i*prime%(len(fixes)-1)
		distances[i] = one.Distance(fixes[(i+ahead)%len(fixes)].Point)
	}
	slices.Sort(distances)
	return max(least, distances[len(distances)*3/4])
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
		tracks[node] = append(tracks[node], one.Waypoint)
		track := tracks[node]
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
	from, to := track[len(track)-2], track[len(track)-1]
	step := leap.Into(track)
	switch {
	case step == leap.Leap:
		g.steps++
		g.leaps++
		g.cost += 2
		return
	case from.T == to.T:
		g.cost++ // it could as well be a neighbour
		return
	case step == leap.Smooth:
		g.smooth++
	}
	g.steps++
	g.cost += min(1, float64(from.Distance(to.Point)/spread))
}

// mixesNodes reports whether a node is often in two places at once.
func (g Grouping) mixesNodes() bool { return 10*g.leaps > g.steps }

// recurs reports whether many fixes follow another of their node.
func (g Grouping) recurs() bool { return g.steps > 0 && 2*g.steps >= g.Nodes }

// isSmooth reports whether most steps are those of a node on its way.
func (g Grouping) isSmooth() bool { return 2*g.smooth > g.steps && !g.mixesNodes() }

// IsConvincing reports whether the fixes make tracks, so that more rows would not change the choice.
func (g Grouping) IsConvincing() bool { return g.recurs() && !g.mixesNodes() }
