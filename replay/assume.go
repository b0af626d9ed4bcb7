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

func (l *loader) assume(format string, args ...any) {
	l.summary.Assumed = append(l.summary.Assumed, fmt.Sprintf(format, args...))
}

// assumeCity makes the assumptions that need no trace, and supplies the
// built-in city to a scenario with no nodes.
func (l *loader) assumeCity() error {
	if l.Assume == nil {
		return nil
	}
	if l.Forwarding.HopLimit = cmp.Or(l.Forwarding.HopLimit, 3); len(l.Groups) > 0 {
		return nil
	}
	if i := slices.IndexFunc(l.Requests, func(r Requests) bool { return r.Log != "" }); i >= 0 {
		// A log alone brings its own nodes.
		l.Groups, l.Requests = []Group{{Name: "clients", Trace: []string{l.Requests[i].Log}}}, nil
		return nil
	}
	const side = 5000
	l.Groups = []Group{
		{Name: "buses", Generate: &geo.Mobility{Model: "routes", Nodes: 48, Side: side, MinSpeed: 6, MaxSpeed: 11, Pause: 40 * time.Second}},
		{Name: "taxis", Generate: &geo.Mobility{Model: "streets", Nodes: 100, Side: side, MinSpeed: 6, MaxSpeed: 14, Pause: 4 * time.Minute}},
	}
	l.summary.Name = cmp.Or(l.Name, "synthetic city")
	l.assume("a synthetic city 5 km across, with 48 buses on 12 routes and 100 taxis on a street grid")
	return nil
}

// A fleet sums up the moving nodes of a scenario.
type fleet struct {
	nodes   int
	present geo.Seconds
	across  geo.Metres // 0 if they have no positions
}

func (l *loader) fleet() (f fleet) {
	var tracks []geo.Track
	for i, g := range l.Groups {
		if g.Generate != nil {
			nodes := cmp.Or(g.Generate.Nodes, 50)
			f = fleet{f.nodes + nodes, f.present + geo.Seconds(nodes)*l.span, max(f.across, cmp.Or(g.Generate.Side, 1000))}
		} else if s := l.sourceOf[i]; s != nil && len(s.Requests) == 0 {
			tracks = append(tracks, s.Tracks...)
		}
	}
	for _, t := range tracks {
		if f.nodes, f.present = f.nodes+1, f.present+timePresent(t); len(t.Paths) == 0 {
			f.present += l.span
		} else {
			f.across = max(f.across, 1)
		}
	}
	b := geo.Bounds(tracks)
	f.across = max(f.across, geo.Metres(max(b.Right()-b.Left(), b.Top()-b.Bottom())))
	return f
}

// assumeRest fills in the parts that a scenario lacks, to suit its traces.
func (l *loader) assumeRest() error {
	if l.Assume == nil {
		return nil
	}
	l.assumeLogs()
	f := l.fleet()
	switch {
	case len(l.Radios)+len(l.Wires) > 0:
	case f.nodes == 0:
		l.assumeOneCache()
	default:
		l.assumeRadio(f)
		l.assumeRoadside(f)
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
	isLog := func(s *source) bool { return s != nil && len(s.Requests) > 0 }
	others := slices.ContainsFunc(l.sourceOf, func(s *source) bool { return !isLog(s) })
	for i := len(l.Groups) - 1; i >= 0 && len(l.Wires) == 0; i-- {
		if s := l.sourceOf[i]; isLog(s) {
			l.Requests, l.logs = append(l.Requests, Requests{Log: l.Groups[i].Trace[0]}), append(l.logs, s)
			if others {
				l.Groups, l.sourceOf = slices.Delete(l.Groups, i, i+1), slices.Delete(l.sourceOf, i, i+1)
			}
		}
	}
}

// assumeOneCache is the network of a forwarder whose requests were logged.
func (l *loader) assumeOneCache() {
	store := *cmp.Or(l.Assume.Store, new(100))
	for i := range l.Groups {
		g := &l.Groups[i]
		g.Name, g.Roles = cmp.Or(g.Name, fmt.Sprint("clients", i+1)), []string{"consumer"}
		l.Wires = append(l.Wires, Wires{Name: "access", From: g.Name, To: "cache"})
	}
	l.Groups = append(l.Groups, Group{Name: "cache", Count: 1, Store: store, Roles: []string{"station"}}, Group{Name: "origin", Count: 1, Roles: []string{"producer"}})
	l.Wires = append(l.Wires, Wires{Name: "upstream", From: "cache", To: "origin", Delay: new(10 * time.Millisecond)})
	l.assume("the log's clients are wired to one store of %d, which is 10 ms from the producer", store)
}

func (l *loader) assumeRadio(f fleet) {
	reach := l.Assume.Range
	if reach == 0 {
		// A range that spans the area would leave nothing to cache for, and one
		// that takes in crowds would jam the channel.
		const mostNeighbours = 5
		share := min(0.1, math.Sqrt(mostNeighbours/math.Pi*float64(l.span/max(1, f.present))))
		reach = max(10, min(geo.Metres(math.Round(float64(f.across)*share/10))*10, 300))
	}
	store := *cmp.Or(l.Assume.Store, new(20))
	l.Radios = []Radio{{Name: "802.11p", Range: reach}}
	anyMove := slices.ContainsFunc(l.sourceOf, func(s *source) bool { return s == nil || !s.Fixed })
	for i := range l.Groups {
		g := &l.Groups[i]
		g.Radios, g.Store, g.Roles = []string{"802.11p"}, store, []string{"consumer"}
		if anyMove && !l.moves(i) {
			g.Store, g.Roles = 3*store, []string{"station"}
		}
	}
	over := fmt.Sprintf("a range of %v m", reach)
	if f.across == 0 {
		over = "the contacts listed"
	}
	l.assume("each node has a store of %d and 802.11p over %s; Interests go up to %d hops", store, over, l.Forwarding.HopLimit)
}

// assumeRoadside adds units where there are none, and a producer behind them.
// Without positions, or with no units wanted, the nodes produce for each other.
func (l *loader) assumeRoadside(f fleet) {
	isStation := func(g Group) bool { return slices.Contains(g.Roles, "station") }
	units := *cmp.Or(l.Assume.Roadside, new(min(26, (f.nodes-1)/12+1)))
	if !slices.ContainsFunc(l.Groups, isStation) {
		if f.across == 0 || units == 0 {
			for i := range l.Groups {
				l.Groups[i].Roles = []string{"consumer", "producer"}
			}
			l.assume("there are no roadside units, so each node produces a share of the contents")
			return
		}
		l.Groups = append(l.Groups, Group{Name: "roadside", Count: units, Radios: l.Groups[0].Radios, Store: 3 * l.Groups[0].Store, Roles: []string{"station"}})
		l.assume("%d roadside units stand where the nodes spend most time", units)
	}
	for i, g := range l.Groups {
		if isStation(g) {
			l.Groups[i].Name = cmp.Or(g.Name, fmt.Sprint("roadside", i+1))
			l.Wires = append(l.Wires, Wires{From: l.Groups[i].Name, To: "origin", Delay: new(10 * time.Millisecond)})
		}
	}
	l.Groups = append(l.Groups, Group{Name: "origin", Count: 1, Roles: []string{"producer"}})
	l.assume("each unit has a store three times as large, and a 10 ms wire to the producer")
}

func (l *loader) assumeRequests(f fleet) {
	// The bounds give enough requests to tell policies apart, and few enough to end in seconds.
	const fewest, most = 2000, 200_000
	present := float64(max(f.present, 1))
	every := max(min(5, present/fewest), math.Ceil(present/most))
	every, _ = strconv.ParseFloat(strconv.FormatFloat(max(every, 0.1), 'g', 2, 64), 64)
	r := Requests{Rate: 1 / every, Lifetime: 4 * time.Second}
	if f.across == 0 {
		r.Lifetime, r.Retry = time.Minute, 10*time.Second
	}
	l.Requests = []Requests{r}
	l.assume("each node asks every %v s on average, by Zipf 0.8, and waits %v", every, r.Lifetime)
}
