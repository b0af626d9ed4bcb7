package buildings

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/ndnroam/ndnroam/geo"
)

// StreamContacts is [geo.StreamContacts] for the times at which the line between two nodes is also clear.
func (c *City) StreamContacts(
	ctx context.Context, tracks []geo.Track, reach geo.Metres, use func([]geo.Contact) error,
) error {
	s := sifter{city: c, tracks: tracks}
	// A contact's later parts wait until no contact that is still to come can start before them.
	var waiting []geo.Contact
	passOn := func(before geo.Seconds) error {
		slices.SortFunc(waiting, func(a, b geo.Contact) int {
			return cmp.Or(cmp.Compare(a.Up, b.Up), cmp.Compare(a.A, b.A), cmp.Compare(a.B, b.B))
		})
		due, _ := slices.BinarySearchFunc(waiting, before, func(c geo.Contact, t geo.Seconds) int { return cmp.Compare(c.Up, t) })
		err := use(waiting[:due])
		waiting = slices.Delete(waiting, 0, due)
		return err
	}

	err := geo.StreamContacts(ctx, tracks, reach, func(batch []geo.Contact) error {
		if len(batch) == 0 {
			return nil
		}
		for _, contact := range batch {
			if err := ctx.Err(); err != nil {
				return err
			}
			waiting = s.appendClearParts(waiting, contact)
		}
		return passOn(batch[len(batch)-1].Up)
	})
	if err != nil {
		return err
	}
	return passOn(geo.Seconds(math.Inf(1)))
}

// A sifter takes out of contacts the times at which a building is in the way. Its lists are scratch space.
type sifter struct {
	city   *City
	tracks []geo.Track

	blocked []span
	times   []geo.Seconds
	changes []float64
	found   []orb.Pointer
}

type span struct{ from, until geo.Seconds }

// instant is the time below which a line has not been clear or blocked at all.
const instant = 1e-6

func (s *sifter) appendClearParts(parts []geo.Contact, contact geo.Contact) []geo.Contact {
	a, b := s.tracks[contact.A], s.tracks[contact.B]
	s.times = append(s.times[:0], contact.Up, contact.Down)
	s.times = appendTurns(s.times, a, contact)
	s.times = appendTurns(s.times, b, contact)
	slices.Sort(s.times)

	s.blocked = s.blocked[:0]
	for i := 1; i < len(s.times); i++ {
		if during := (span{from: s.times[i-1], until: s.times[i]}); during.until > during.from {
			s.findBlocked(sweepOf(a, b, during))
		}
	}
	slices.SortFunc(s.blocked, func(a, b span) int { return cmp.Compare(a.from, b.from) })

	clearFrom := contact.Up
	addUntil := func(until geo.Seconds) {
		if until-clearFrom >= instant {
			parts = append(parts, geo.Contact{A: contact.A, B: contact.B, Up: clearFrom, Down: until})
		}
	}
	for _, blocked := range s.blocked {
		addUntil(blocked.from)
		clearFrom = max(clearFrom, blocked.until)
	}
	addUntil(contact.Down)
	return parts
}

// appendTurns appends the times of a track's waypoints during a contact.
func appendTurns(times []geo.Seconds, t geo.Track, contact geo.Contact) []geo.Seconds {
	for _, path := range t.Clip(contact.Up, contact.Down).Paths {
		for _, w := range path {
			times = append(times, w.T)
		}
	}
	return times
}

// findBlocked adds to s.blocked. It takes a long sweep in halves, each of which has few buildings near it.
func (s *sifter) findBlocked(w sweep) {
	const longestMove = 50 // metres
	area := w.bound()
	if !area.Intersects(s.city.grid.area) {
		return
	}
	move := w.longestMove()
	if move > longestMove {
		s.findBlocked(w.part(0, 0.5))
		s.findBlocked(w.part(0.5, 1))
		return
	}

	a, b := w.endsAt(0.5)
	s.found = s.city.near(s.found, area)
	for _, found := range s.found {
		candidate := found.(*building)
		if planar.DistanceFromSegment(a, b, candidate.Point()) <= candidate.radius()+move/2 {
			s.findBlockedBy(candidate, w)
		}
	}
}

// findBlockedBy looks once between each two moments at which the answer could change.
func (s *sifter) findBlockedBy(b *building, w sweep) {
	s.changes = w.appendChanges(append(s.changes[:0], 0, 1), b)
	slices.Sort(s.changes)
	for i := 1; i < len(s.changes); i++ {
		from, until := s.changes[i-1], s.changes[i]
		during := span{from: w.timeAt(from), until: w.timeAt(until)}
		l := newLine(w.endsAt((from + until) / 2))
		if during.until-during.from > instant/100 && b.blocks(&l) {
			s.blocked = append(s.blocked, during)
		}
	}
}
