package traceio

import (
	"cmp"
	"runtime"
	"slices"
	"sync"

	"github.com/ndnroam/ndnroam/geo"
)

// cleanOnAllCores fills in the tracks of the nodes that move. Each core takes a
// run of nodes, and counts in a trace of its own.
func (r *reader) cleanOnAllCores(tracks []geo.Track) error {
	const pointsWorthACore = 50_000
	cores := min(runtime.GOMAXPROCS(0), 1+r.kept/pointsWorthACore)
	counts, errs := make([]Trace, cores), make([]error, cores)
	var done sync.WaitGroup
	for core := range cores {
		first, end := core*len(tracks)/cores, (core+1)*len(tracks)/cores
		counts[core] = Trace{Projection: r.trace.Projection, Dropped: map[string]int{}}
		share := *r
		share.trace, share.nodes = &counts[core], r.nodes[first:end]
		done.Go(func() { errs[core] = share.clean(tracks[first:end]) })
	}
	done.Wait()
	for _, count := range counts {
		r.trace.Points += count.Points
		for reason, dropped := range count.Dropped {
			r.drop(reason, dropped)
		}
	}
	return cmp.Or(errs...)
}

func (r *reader) clean(tracks []geo.Track) error {
	var scratch []fix
	for i, n := range r.nodes {
		if n.kind == tripped {
			scratch = appendJourneys(scratch[:0], n.journeys)
			n.fixes, n.journeys = scratch, nil
		}
		if err := cmp.Or(r.ctx.Err(), r.tidy(n)); err != nil {
			return err
		}
		if n.kind != placed {
			tracks[i] = geo.Track{ID: n.id, Paths: r.paths(n)}.Clip(r.window.from, r.window.to)
			n.fixes = nil
		}
	}
	return nil
}

// dropFixes removes the fixes that reject picks, in order, and counts those in the window.
func (r *reader) dropFixes(n *node, reason string, reject func(i int) bool) {
	kept := 0
	for i := range n.fixes {
		if !reject(i) {
			n.fixes[kept] = n.fixes[i]
			kept++
		} else if r.window.holds(n.fixes[i].T) || n.kind == placed {
			r.drop(reason, 1)
		}
	}
	n.fixes = n.fixes[:kept]
}

func compareFixes(a, b fix) int {
	if a.part != b.part {
		return cmp.Compare(a.part, b.part)
	}
	if a.T != b.T {
		return cmp.Compare(a.T, b.T)
	}
	return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y), cmp.Compare(a.Z, b.Z))
}

// order sorts a node's fixes and leaves one for each time, whatever the order of the rows.
func (r *reader) order(n *node) {
	rising := true
	for i := 1; i < len(n.fixes) && rising; i++ {
		rising = n.fixes[i-1].T < n.fixes[i].T && n.fixes[i-1].part <= n.fixes[i].part
	}
	if rising {
		return
	}
	slices.SortFunc(n.fixes, compareFixes)
	var last fix
	r.dropFixes(n, duplicate, func(i int) bool {
		repeated := i > 0 && n.fixes[i] == last
		last = n.fixes[i]
		return repeated
	})

	// Of several places at one time, the one nearest the fix before stays.
	best := -1
	r.dropFixes(n, sameTime, func(i int) bool {
		if f := n.fixes[i]; i == 0 || f.T != last.T || f.part != last.part {
			best = i
			for j := i + 1; i > 0 && j < len(n.fixes) && n.fixes[j].T == f.T && n.fixes[j].part == f.part; j++ {
				if n.fixes[j].Distance(last.Point) < n.fixes[best].Distance(last.Point) {
					best = j
				}
			}
			last = n.fixes[best]
		}
		return i != best
	})

	// A trip that starts before the last has ended is followed only from then on.
	r.dropFixes(n, overlappingTrip, func(i int) bool {
		if f := n.fixes[i]; i == 0 || f.T > last.T || f.T == last.T && n.kind == sampled {
			last = f
			return false
		}
		return true
	})
}

// plausible reports whether a node could go from one waypoint to a later one.
func (r *reader) plausible(from, to *geo.Waypoint) bool {
	x, y, z, reach := to.X-from.X, to.Y-from.Y, to.Z-from.Z, r.MaxSpeed*(1/3.6)*float64(to.T-from.T)
	return x*x+y*y+z*z <= reach*reach
}

// dropWild keeps as many fixes as it can while every step stays plausible. A
// step that is too fast may stay, as a break in the track, only where that
// saves more than four fixes. So a wild point costs itself, even as a first
// fix, and a true jump costs nothing.
func (r *reader) dropWild(n *node) {
	const lookBack, breakCost = 16, 4.5
	fixes, sound := n.fixes, true
	for i := 1; i < len(fixes) && sound; i++ {
		sound = r.plausible(&fixes[i-1].Waypoint, &fixes[i].Waypoint)
	}
	if sound {
		return
	}
	saved, previous := make([]float64, len(fixes)), make([]int32, len(fixes))
	best := 0
	for i := range fixes {
		previous[i] = -1
		if saved[best] > breakCost {
			saved[i], previous[i] = saved[best]-breakCost, int32(best)
		}
		for j := i - 1; j >= max(0, i-lookBack) && saved[i] < saved[best]; j-- {
			if saved[j] > saved[i] && r.plausible(&fixes[j].Waypoint, &fixes[i].Waypoint) {
				saved[i], previous[i] = saved[j], int32(j)
			}
		}
		if saved[i]++; saved[i] > saved[best] {
			best = i
		}
	}
	keep := make([]bool, len(fixes))
	for i := int32(best); i >= 0; i = previous[i] {
		keep[i] = true
	}
	r.dropFixes(n, tooFast, func(i int) bool { return !keep[i] })
}

// paths turns a node's fixes, now in metres, into its stretches of presence.
func (r *reader) paths(n *node) []geo.Path {
	if n.kind <= tripped && r.units == degrees {
		r.dropWild(n)
	}
	var paths []geo.Path
	waypoints := make(geo.Path, len(n.fixes))
	start, inWindow := 0, 0
	for i := range n.fixes {
		f := &n.fixes[i]
		if waypoints[i] = f.Waypoint; r.window.holds(f.T) {
			inWindow++
		}
		if i+1 == len(n.fixes) || r.breaks(n, f, &n.fixes[i+1]) {
			paths = r.bridge(paths, waypoints[start:i+1:i+1])
			start = i + 1
		}
	}
	r.trace.Points += inWindow
	return paths
}

func (r *reader) breaks(n *node, a, b *fix) bool {
	switch {
	case n.kind <= tripped:
		return float64(b.T-a.T)*1e9 > float64(r.MaxGap) || r.units == degrees && !r.plausible(&a.Waypoint, &b.Waypoint)
	case n.steps != nil:
		at, _ := slices.BinarySearch(*n.steps, a.T)
		return at+1 < len(*n.steps) && (*n.steps)[at+1] < b.T
	}
	return a.part != b.part
}

// bridge appends a path, and fills the gap before it as the Gaps option says.
func (r *reader) bridge(paths []geo.Path, next geo.Path) []geo.Path {
	if len(paths) == 0 {
		return append(paths, next)
	}
	last := &paths[len(paths)-1]
	end := (*last)[len(*last)-1]
	switch {
	case r.Gaps == "absent" || end.T == next.Start():
	case end.Point == next[0].Point || r.Gaps == "interpolate" && r.plausible(&end, &next[0]):
		*last = append(*last, next...)
		return paths
	default:
		*last = append(*last, geo.Waypoint{T: next.Start(), Point: end.Point})
	}
	return append(paths, next)
}
