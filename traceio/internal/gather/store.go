// Package gather holds what the files of one reading say, node by node, until all are read.
package gather

import (
	"fmt"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Limits bound what a [Store] holds.
type Limits struct{ Nodes, Points int }

// A Store holds the nodes with their fixes, or the rows of a contact list or a request log.
type Store struct {
	Roster
	Survey   Survey
	Links    []Link
	Requests []Request
	// Routes gives the route of each vehicle of a timetable, by ID.
	Routes map[string]string

	window *window.Window
	ledger *ledger.Ledger
	points pointCount
}

// A pointCount holds the number of points in memory to its limit.
type pointCount struct {
	held, afterPruning, limit int
}

// NewStore returns an empty store, which keeps what the window may need.
func NewStore(w *window.Window, l *ledger.Ledger, limits Limits) *Store {
	return &Store{
		Roster: Roster{byID: map[string]*Node{}, limit: limits.Nodes},
		window: w,
		ledger: l,
		points: pointCount{limit: limits.Points},
	}
}

// SetRoute says which route a vehicle serves.
func (s *Store) SetRoute(n *Node, route string) {
	if s.Routes == nil {
		s.Routes = map[string]string{}
	}
	s.Routes[n.ID] = route
}

// Held returns the number of points held now.
func (s *Store) Held() int { return s.points.held }

// Add keeps a fix if the window may need it.
func (s *Store) Add(n *Node, f Fix) error {
	if err := s.Survey.Check(f.Point); err != nil {
		return err
	}
	if math.Abs(float64(f.T)) > clock.Farthest {
		return ledger.Damaged("the time %v is over 3,000 years away", f.T)
	}
	if math.IsNaN(float64(f.T) + f.X + f.Y + f.Z) {
		return ledger.Damaged("the time or the place is not a number")
	}
	if n.Kind != Placed && !s.needs(n, f) {
		return nil
	}

	if len(n.Fixes) == cap(n.Fixes) {
		n.Fixes = slices.Grow(n.Fixes, len(n.Fixes)) // append's gentler growth would copy each fix four times
	}
	n.Fixes = append(n.Fixes, f)
	return s.Count(1)
}

// needs offers a fix to the window, and reports whether it is to be held.
func (s *Store) needs(n *Node, f Fix) bool {
	needed := s.window.Offer(f.T)
	if !n.Kind.IsFromReceiver() {
		s.window.Vouch()
		// A script is kept whole, since one leg may cross the window from far outside it.
		return needed || n.Kind == Scripted
	}
	// A feed that is polled faster than it changes is mostly repeats, which would fill the memory.
	if needed && n.repeats(f) && s.window.IsSettled() {
		if s.window.Holds(f.T) {
			s.ledger.Drop(ledger.Duplicate)
		}
		return false
	}
	return needed
}

// Count adds to the number of points held, and holds it to the limit.
// A format calls it for what it keeps in memory on its own.
func (s *Store) Count(points int) error {
	const worthPruning = 100_000
	s.points.held += points
	if s.window.MayMoveEarlier() && s.points.held > 2*s.points.afterPruning+worthPruning {
		s.prune()
	}
	if s.points.held > s.points.limit {
		return fmt.Errorf("there are more than %d points, the limit; keep fewer with --from, --to or --date",
			s.points.limit)
	}
	return nil
}

// prune lets go of what was kept before the window moved to an earlier day.
func (s *Store) prune() {
	isPast := s.window.IsPast
	for _, n := range s.Nodes {
		before := n.pointCount()
		if n.Kind.IsUnordered() && len(n.Fixes) > 0 {
			n.Fixes = slices.Clone(slices.DeleteFunc(n.Fixes, func(f Fix) bool { return isPast(f.T) }))
		}
		n.Trips = slices.DeleteFunc(n.Trips, func(t Trip) bool { return isPast(t.Start) })
		s.points.held -= before - n.pointCount()
	}

	before := len(s.Links) + len(s.Requests)
	s.Links = slices.DeleteFunc(s.Links, func(l Link) bool { return l.Event == WholeContact && isPast(l.At) })
	s.Requests = slices.DeleteFunc(s.Requests, func(r Request) bool { return isPast(r.T) })
	s.points.held -= before - len(s.Links) - len(s.Requests)
	s.points.afterPruning = s.points.held
}

// DropStrays lets go of everything whose time is a stray. The window has counted them.
func (s *Store) DropStrays() {
	if !s.window.HasStrays() {
		return
	}
	isStray := s.window.IsStray
	for _, n := range s.Nodes {
		if n.Kind.IsFromReceiver() {
			n.Fixes = slices.DeleteFunc(n.Fixes, func(f Fix) bool { return isStray(f.T) })
			n.Trips = slices.DeleteFunc(n.Trips, func(t Trip) bool { return isStray(t.Start) })
		}
	}
	s.Links = slices.DeleteFunc(s.Links, func(l Link) bool {
		return isStray(l.At) || l.Event == WholeContact && isStray(l.Until)
	})
	s.Requests = slices.DeleteFunc(s.Requests, func(r Request) bool { return isStray(r.T) })
}
