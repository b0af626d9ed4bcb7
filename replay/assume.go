package replay

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio"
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
	if l.Assume.Store != nil {
		l.unused("assume.store_bytes", "store is set too, and holds")
	}
	const usualHopLimit = 3
	l.Forwarding.HopLimit = cmp.Or(l.Forwarding.HopLimit, usualHopLimit)
	if len(l.Groups) == 0 {
		l.Groups = clientsOf(l.Requests)
	}
	if len(l.Groups) > 0 {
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

// clientsOf returns a group for each log, which brings its own nodes where there are no others.
func clientsOf(requests []Requests) []Group {
	var clients []Group
	for _, r := range requests {
		if r.Log != "" && !r.dealsClients() {
			asLog := traceio.Options{Format: "requests"}
			clients = append(clients, Group{Name: freeName("clients", clients), Trace: []string{r.Log}, Options: asLog})
		}
	}
	return clients
}

// freeName returns a name for a new group, with a number if one of the others has it.
func freeName(wanted string, others []Group) string {
	taken := namesOf(others, func(g Group) string { return g.Name })
	name := wanted
	for n := 2; slices.Contains(taken, name); n++ {
		name = fmt.Sprint(wanted, "-", n)
	}
	return name
}

// assumeRest fills in the parts that a scenario lacks, to suit its traces.
func (l *loader) assumeRest() error {
	if l.Assume == nil {
		return nil
	}
	if len(l.Wires) == 0 {
		l.assumeLogs()
	}
	f := l.fleetToSuit()
	if len(l.Radios) == 0 && len(l.Wires) == 0 {
		l.assumeNetwork(f)
	} else {
		l.keepOwnNetwork()
	}
	if len(l.Contents) == 0 {
		l.assumeContents()
	}
	if len(l.Requests) == 0 {
		l.assumeRequests(f)
	}
	return nil
}

// assumeLogs takes a trace that is a request log for the requests. Its nodes
// stay as a group only if there are no others.
func (l *loader) assumeLogs() {
	hasOtherNodes := l.hasNodesBesideLogs()
	for i := len(l.Groups) - 1; i >= 0; i-- {
		s := l.sourceOf[i]
		if !s.isLog() {
			continue
		}
		if file := l.Groups[i].Trace[0]; !l.written.replaysLog(file) {
			l.Requests = append(l.Requests, Requests{Log: file})
			l.logs = append(l.logs, s)
		}
		if hasOtherNodes {
			l.Groups = slices.Delete(l.Groups, i, i+1)
			l.sourceOf = slices.Delete(l.sourceOf, i, i+1)
		}
	}
}

func (l *loader) hasNodesBesideLogs() bool {
	return slices.ContainsFunc(l.sourceOf, func(s *source) bool { return !s.isLog() })
}

func (s *Scenario) replaysLog(file string) bool {
	return slices.ContainsFunc(s.Requests, func(r Requests) bool { return r.Log == file })
}

func (l *loader) assumeContents() {
	l.Contents = []Contents{{Freshness: time.Hour}}
	isDrawn := func(r Requests) bool { return r.Log == "" } // a log brings contents of its own
	if len(l.Requests) == 0 || slices.ContainsFunc(l.Requests, isDrawn) {
		l.assume("1,000 contents of 1,000 B, fresh for an hour")
	}
}

func (l *loader) assumeRequests(f fleet) {
	interval := f.suitableInterval()
	r := Requests{Rate: 1 / interval, Lifetime: 4 * time.Second}
	if !f.hasPositions() {
		r.Lifetime = time.Minute
		r.Retry = 10 * time.Second
	}
	l.Requests = []Requests{r}

	who := "each node"
	hasOwnRoles := func(g Group) bool { return g.Roles != nil && !g.hasRole(roleConsumer) }
	if slices.ContainsFunc(l.written.Groups, hasOwnRoles) {
		who = "each consumer"
	}
	habit := fmt.Sprintf("asks every %v s on average", interval)
	if l.Contents[0].video() != nil {
		habit = "watches one video after another"
	}
	l.assume("%s %s, by Zipf 0.8, and waits %v", who, habit, r.Lifetime)
}
