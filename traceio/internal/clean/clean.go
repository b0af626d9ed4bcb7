// Package clean turns gathered fixes into tracks: in metres, in order, without
// the fixes that cannot be true, and clipped to the window.
package clean

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Gaps says where a node is during a long gap between fixes.
type Gaps string

// The node is nowhere, at the earlier fix, or on its way to the later one.
const (
	Absent      Gaps = "absent"
	Hold        Gaps = "hold"
	Interpolate Gaps = "interpolate"
)

// Rules say what is a gap and what is a fault.
type Rules struct {
	Gaps   Gaps
	MaxGap time.Duration
	// MaxSpeed is in km/h, and MaxAirSpeed takes its place for aircraft.
	MaxSpeed, MaxAirSpeed float64
}

// Margin returns how far outside the window a fix may bear on motion inside it.
func (r Rules) Margin() geo.Seconds {
	const slack geo.Seconds = 60
	margin := geo.Seconds(r.MaxGap.Seconds()) + slack
	if r.Gaps != Absent {
		return max(margin, clock.Day)
	}
	return margin
}

// A Result is the nodes that are in the window at some time.
type Result struct {
	Tracks []geo.Track
	// Projection is nil for files in metres.
	Projection *geo.Projection
	// Fixed is set if no node has a time.
	Fixed bool
	// Span bounds the tracks, and Points counts the fixes in it.
	Span   window.Span
	Points int
	// Signs are for checking that the files were read aright.
	Signs []Signs
}

// Tracks makes a track of each node, and uses up their fixes.
func Tracks(ctx context.Context, store *gather.Store, w *window.Window, l *ledger.Ledger, rules Rules) (*Result, error) {
	if store.Survey.Units == gather.Unlabelled {
		store.Survey.Units = settleUnits(store.Nodes, l)
	}
	result := &Result{
		Tracks: make([]geo.Track, len(store.Nodes)),
		Signs:  make([]Signs, len(store.Nodes)),
		Fixed:  !w.SawTimes(),
	}
	if store.Survey.Units == gather.Degrees {
		result.Projection = geo.NewProjection(middle(store.Nodes, &store.Survey))
	}

	cleaners := make([]*cleaner, coresFor(store.Held()))
	for core := range cleaners {
		cleaners[core] = newCleaner(rules, w, &store.Survey, result.Projection)
	}
	if err := cleanOnAllCores(ctx, cleaners, store.Nodes, result); err != nil {
		return nil, err
	}
	for _, c := range cleaners {
		result.Points += c.points
		for reason, count := range c.dropped {
			l.Dropped[reason] += count
		}
	}

	if result.Fixed {
		result.Span = spanOfFixedNodes(w)
	} else {
		result.Span = spanOf(result.Tracks)
	}
	result.standPlacedNodes(store.Nodes)
	result.Tracks = slices.DeleteFunc(result.Tracks, func(track geo.Track) bool { return len(track.Paths) == 0 })
	return result, nil
}

func coresFor(points int) int {
	const pointsWorthACore = 50_000
	return min(runtime.GOMAXPROCS(0), 1+points/pointsWorthACore)
}

// cleanOnAllCores fills in the tracks of the nodes that move. Each cleaner takes a run of nodes.
func cleanOnAllCores(ctx context.Context, cleaners []*cleaner, nodes []*gather.Node, result *Result) error {
	cores := len(cleaners)
	errs := make([]error, cores)
	var done sync.WaitGroup
	for core, c := range cleaners {
		first := core * len(nodes) / cores
		end := (core + 1) * len(nodes) / cores
		done.Go(func() { errs[core] = c.clean(ctx, nodes[first:end], result.Tracks[first:end], result.Signs[first:end]) })
	}
	done.Wait()
	return cmp.Or(errs...)
}

func spanOf(tracks []geo.Track) window.Span {
	span := window.Never()
	for _, track := range tracks {
		if len(track.Paths) > 0 {
			span.Include(track.Paths[0].Start(), track.Paths[len(track.Paths)-1].End())
		}
	}
	return span
}

// spanOfFixedNodes returns the window, or its first hour if it has no end.
func spanOfFixedNodes(w *window.Window) window.Span {
	const hour = 3600
	from := max(0, w.From)
	if w.HasEnd() {
		return window.Span{From: from, To: w.To}
	}
	return window.Span{From: from, To: from + hour}
}

// standPlacedNodes gives each placed node a track that lasts as long as the trace.
func (r *Result) standPlacedNodes(nodes []*gather.Node) {
	if r.Span.From >= r.Span.To {
		return
	}
	for i, n := range nodes {
		if n.Kind == gather.Placed && len(n.Fixes) > 0 {
			r.Tracks[i] = geo.Fixed(n.ID, n.Fixes[0].Point, r.Span.From, r.Span.To)
			r.Points++
		}
	}
}
