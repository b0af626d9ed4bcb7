package traceio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// finish turns what was gathered into the trace.
func (r *reader) finish() error {
	t, w := r.trace, r.window
	if len(r.nodes) == 0 || w.seen == 0 && r.kept == 0 {
		if r.firstFault != nil {
			return fmt.Errorf("no row could be read; the first fault is %w; check --format and --columns", r.firstFault)
		}
		return fmt.Errorf("it holds nothing with a time and a node (left out: %v); check that this is the right file", t.Dropped)
	}
	if w.close(); r.clock.dated {
		t.Zone = r.clock.zone
	}
	if w.from >= w.to {
		return errors.New("the window ends before it starts; make --to later than --from")
	}
	slices.SortFunc(r.nodes, func(a, b *node) int { return compareIDs(a.id, b.id) })
	lists := slices.ContainsFunc(r.nodes, func(n *node) bool { return n.kind == listed })
	if lists && (r.units != unknownUnits || len(r.links) > 0 && len(t.Requests) > 0) {
		return errors.New("a contact list or request log cannot be read together with another kind of file; read them apart")
	}
	t.Start, t.End = always.to, always.from
	if lists {
		r.finishLists()
	} else if err := r.finishTracks(); err != nil {
		return err
	}
	if t.Start > t.End {
		return fmt.Errorf("nothing falls %s; the file covers %s to %s, so change --from, --to or --date",
			r.describeWindow(), t.TimeOf(w.covered.from), t.TimeOf(w.covered.to))
	}
	t.From, t.To, t.Midnight = t.Start, t.End, w.midnight(t.Start)
	if w.first.set && !t.Fixed {
		t.From = w.from
	}
	if w.last.set && !t.Fixed {
		t.To = w.to
	}
	r.noteAssumptions()
	return nil
}

func (r *reader) describeWindow() string {
	w, t := r.window, r.trace
	switch {
	case w.span == always:
		return "in any span of time"
	case w.to == always.to:
		return "after " + t.TimeOf(w.from)
	case w.from == always.from:
		return "before " + t.TimeOf(w.to)
	}
	return "between " + t.TimeOf(w.from) + " and " + t.TimeOf(w.to)
}

func (r *reader) noteAssumptions() {
	w, t := r.window, r.trace
	if w.searching && w.covered.to > w.from+day {
		r.note("the file runs to %s; took %s, its first day with a fix in the window (--date picks another)", t.TimeOf(w.covered.to), w.date.date())
	}
	if r.clock.assumedUTC {
		r.note("times have no zone, so they were taken as UTC; --timezone sets another")
	} else if r.clock.dated && r.clock.zone == time.UTC && !r.clock.given && (w.first.isTimeOfDay() || w.last.isTimeOfDay()) {
		r.note("the window was taken in UTC; --timezone sets the local zone")
	}
	if fast := t.Dropped[tooFast]; fast > t.Points/10 {
		r.note("%d fixes were too fast to be true; if these nodes do pass %v km/h, raise --max-speed", fast, r.MaxSpeed)
	}
}

func (r *reader) finishTracks() error {
	t, w := r.trace, r.window
	if r.units == unlabelled {
		r.settleUnits()
	}
	if r.units == degrees {
		t.Projection = geo.NewProjection(r.middle())
	}
	tracks := make([]geo.Track, len(r.nodes))
	if err := r.cleanOnAllCores(tracks); err != nil {
		return err
	}
	for _, track := range tracks {
		if len(track.Paths) > 0 {
			t.Start, t.End = min(t.Start, track.Paths[0].Start()), max(t.End, track.Paths[len(track.Paths)-1].End())
		}
	}
	if t.Fixed = w.seen == 0; t.Fixed {
		t.Start = max(0, w.from)
		if t.End = w.to; !w.last.set {
			t.End = t.Start + 3600
		}
	}
	for i, n := range r.nodes {
		if n.kind == placed && len(n.fixes) > 0 && t.Start < t.End {
			tracks[i] = geo.Fixed(n.id, n.fixes[0].Point, t.Start, t.End)
			t.Points++
		}
	}
	t.Tracks = slices.DeleteFunc(tracks, func(track geo.Track) bool { return len(track.Paths) == 0 })
	return nil
}

// middle returns a place among the nodes that does not depend on the order of the rows.
func (r *reader) middle() geo.LatLon {
	var firsts []geo.LatLon
	for _, n := range r.nodes {
		slices.SortFunc(n.journeys, func(a, b journey) int { return cmp.Compare(a.start, b.start) })
		if fixes := appendJourneys(slices.Clip(n.fixes), n.journeys[:min(1, len(n.journeys))]); len(fixes) > 0 {
			f := slices.MinFunc(fixes, compareFixes)
			firsts = append(firsts, geo.LatLon{Lat: f.Y, Lon: f.X})
		}
	}
	if firsts = slices.DeleteFunc(firsts, func(l geo.LatLon) bool { return r.isNoFix(l.Lon, l.Lat) }); len(firsts) == 0 {
		return r.somewhere
	}
	slices.SortFunc(firsts, func(a, b geo.LatLon) int { return cmp.Or(cmp.Compare(a.Lat, b.Lat), cmp.Compare(a.Lon, b.Lon)) })
	return firsts[len(firsts)/2]
}

// isNoFix recognises the 0°, 0° of a receiver without a fix, unless the trace really is there.
func (r *reader) isNoFix(lon, lat float64) bool {
	return lon == 0 && lat == 0 && r.somewhere != geo.LatLon{} && !r.nearZero
}

// tidy leaves a node with the fixes that bear on the window, in order and in metres.
func (r *reader) tidy(n *node) error {
	if needed := r.window.widened(r.window.margin); n.kind <= sampled && needed != always {
		n.fixes = slices.DeleteFunc(n.fixes, func(f fix) bool { return !needed.holds(f.T) })
	}
	if r.units == degrees && r.sawZero {
		r.dropFixes(n, nullIsland, func(i int) bool { return r.isNoFix(n.fixes[i].X, n.fixes[i].Y) })
	}
	if n.kind <= sampled {
		r.order(n)
	}
	for i := 0; i < len(n.fixes) && r.units == degrees; i++ {
		f := &n.fixes[i]
		place := geo.LatLon{Lat: f.Y, Lon: f.X}
		if !place.Valid() {
			return fmt.Errorf("node %.60q is at %v, %v, which is not in degrees; check --units", n.id, f.X, f.Y)
		}
		f.Point = r.trace.Projection.Project(place)
	}
	return nil
}

// settleUnits takes x and y for degrees if they could be, and if most steps
// would be under 2 cm were they metres.
func (r *reader) settleUnits() {
	r.units = metres
	small, large := 0, 0
	var previous *fix
	for _, n := range r.nodes {
		if n.kind <= sampled {
			slices.SortFunc(n.fixes, compareFixes)
		}
		for i := range n.fixes {
			f := &n.fixes[i]
			if !(geo.LatLon{Lat: f.Y, Lon: f.X}).Valid() {
				return
			}
			if previous != nil && previous.Point != f.Point {
				if step := math.Hypot(f.X-previous.X, f.Y-previous.Y); step < 0.02 || i == 0 && step < 0.5 {
					small++
				} else {
					large++
				}
			}
			previous = f
		}
	}
	if small > large {
		r.units = degrees
		r.note("x and y were taken as longitude and latitude, by their size; --units metres overrides that")
	}
}
