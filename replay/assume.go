package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// assume notes an assumption for the summary.
func (l *loader) assume(format string, args ...any) {
	l.summary.Assumed = append(l.summary.Assumed, fmt.Sprintf(format, args...))
}

// assumeCity makes the assumptions that need no trace, and supplies the
// built-in city to a scenario with no nodes.
func (l *loader) assumeCity() error {
	if l.Assume == nil {
		return nil
	}
	const usualHopLimit = 3
	l.Forwarding.HopLimit = cmp.Or(l.Forwarding.HopLimit, usualHopLimit)
	if len(l.Groups) > 0 {
		return nil
	}
	if i := slices.IndexFunc(l.Requests, func(r Requests) bool { return r.Log != "" }); i >= 0 {
		// A log alone brings its own nodes. assumeLogs turns it back into requests.
		l.Groups = []Group{{Name: "clients", Trace: []string{l.Requests[i].Log}}}
		l.Requests = nil
		return nil
	}

	const side = 5000
	buses := geo.Mobility{Model: "routes", Nodes: 48, Side: side, MinSpeed: 6, MaxSpeed: 11, Pause: 40 * time.Second}
	taxis := geo.Mobility{Model: "streets", Nodes: 100, Side: side, MinSpeed: 6, MaxSpeed: 14, Pause: 4 * time.Minute}
	l.Groups = []Group{{Name: "buses", Generate: &buses}, {Name: "taxis", Generate: &taxis}}
	l.summary.Name = cmp.Or(l.Name, "synthetic city")
	l.assume("a synthetic city 5 km across, with 48 buses on 12 routes and 100 taxis on a street grid")
	return nil
}

// assumeRest fills in the parts that a scenario lacks, to suit its traces.
func (l *loader) assumeRest() error {
	if l.Assume == nil {
		return nil
	}
	if len(l.Wires) == 0 {
		l.assumeLogs()
	}
	f := l.fleet()
	if len(l.Radios) == 0 && len(l.Wires) == 0 {
		l.assumeNetwork(f)
	}
	if len(l.Contents) == 0 {
		l.Contents = []Contents{{Freshness: time.Hour}}
		if len(l.Requests) == 0 {
			l.assume("1,000 contents of 1,000 B, fresh for an hour")
		}
	}
	if len(l.Requests) == 0 {
		l.assumeRequests(f)
	}
	return nil
}

// assumeLogs takes a trace that is a request log for the requests. Its nodes
// stay as a group only if there are no others.
func (l *loader) assumeLogs() {
	hasOtherNodes := slices.ContainsFunc(l.sourceOf, func(s *source) bool { return !s.isLog() })
	for i := len(l.Groups) - 1; i >= 0; i-- {
		s := l.sourceOf[i]
		if !s.isLog() {
			continue
		}
		l.Requests = append(l.Requests, Requests{Log: l.Groups[i].Trace[0]})
		l.logs = append(l.logs, s)
		if hasOtherNodes {
			l.Groups = slices.Delete(l.Groups, i, i+1)
			l.sourceOf = slices.Delete(l.sourceOf, i, i+1)
		}
	}
}

func (l *loader) assumeRequests(f fleet) {
	// The bounds give enough requests to tell policies apart, and few enough to end in seconds.
	const (
		fewest = 2000
		most   = 200_000
	)
	const (
		usualInterval    = 5 // seconds
		shortestInterval = 0.1
	)
	present := float64(max(f.present, 1))
	interval := min(usualInterval, present/fewest)
	interval = max(interval, math.Ceil(present/most), shortestInterval)
	interval = toTwoFigures(interval)

	r := Requests{Rate: 1 / interval, Lifetime: 4 * time.Second}
	if !f.hasPositions() {
		r.Lifetime = time.Minute
		r.Retry = 10 * time.Second
	}
	l.Requests = []Requests{r}
	l.assume("each node asks every %v s on average, by Zipf 0.8, and waits %v", interval, r.Lifetime)
}

func toTwoFigures(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64) // it reads what it writes
	return rounded
}

// A fleet sums up the nodes of a scenario's traces, and those that it generates.
type fleet struct {
	nodes int
	// present is the time for which they exist, all together.
	present geo.Seconds
	across  geo.Metres
}

func (f *fleet) hasPositions() bool { return f.across > 0 }

func (l *loader) fleet() fleet {
	var f fleet
	var tracks []geo.Track
	for i, g := range l.Groups {
		switch s := l.sourceOf[i]; {
		case g.Generate != nil:
			f.addGenerated(g.Generate, l.span)
		case s != nil && !s.isLog():
			tracks = append(tracks, s.Tracks...)
		}
	}
	f.addTraced(tracks, l.span)
	return f
}

func (f *fleet) addGenerated(m *geo.Mobility, span geo.Seconds) {
	// The defaults of geo.Mobility, which are not filled in until it is generated.
	const (
		usualNodes = 50
		usualSide  = 1000
	)
	nodes := cmp.Or(m.Nodes, usualNodes)
	f.nodes += nodes
	f.present += geo.Seconds(nodes) * span
	f.across = max(f.across, cmp.Or(m.Side, usualSide))
}

func (f *fleet) addTraced(tracks []geo.Track, span geo.Seconds) {
	f.nodes += len(tracks)
	for _, t := range tracks {
		if hasPosition(t) {
			f.present += timePresent(t)
			f.across = max(f.across, 1) // even if all stand at one place
		} else {
			f.present += span
		}
	}
	f.across = max(f.across, widthOf(tracks))
}
