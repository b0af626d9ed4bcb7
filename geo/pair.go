package geo

import "math"

// An approach is the time for which two nodes both keep to one leg. At τ
// seconds into it, their distance squared less the range squared is aτ² + 2bτ + c.
type approach struct {
	start, end Seconds
	a, b, c    float64
}

func (s *sweep) approach(p, q *leg) approach {
	start, end := p.start, p.end
	if q.start > start {
		start = q.start
	}
	if q.end < end {
		end = q.end
	}

	gap := p.at(start).minus(q.at(start))
	closing := p.velocity.minus(q.velocity)
	return approach{
		start: start,
		end:   end,
		a:     closing.dot(closing),
		b:     gap.dot(closing),
		c:     gap.dot(gap) - s.reachSquared,
	}
}

func (ap *approach) startsInRange() bool { return ap.c <= 0 }

// discriminant is negative if the nodes, going on as they do, are never in range.
func (ap *approach) discriminant() float64 { return ap.b*ap.b - ap.a*ap.c }

// untilInRange is the lesser root, in the form that loses no digits while the nodes close.
func (ap *approach) untilInRange() Seconds {
	return Seconds(ap.c / (math.Sqrt(max(0, ap.discriminant())) - ap.b))
}

// untilOutOfRange is the greater root.
func (ap *approach) untilOutOfRange() Seconds {
	return Seconds((math.Sqrt(max(0, ap.discriminant())) - ap.b) / ap.a)
}

// atEnd is the quadratic's last value.
func (ap *approach) atEnd() float64 {
	length := float64(ap.end - ap.start)
	return (ap.a*length+2*ap.b)*length + ap.c
}

// doubt is the share of the range squared within which rounding could put a
// value on the wrong side. There the next approach's own c decides, so that
// both sides of a waypoint agree.
const doubt = 1e-7

const shortestContact Seconds = 1e-6

// solve finds the contacts that start in this slice between pairs of movers.
func (s *sweep) solve(pairs []pair) {
	solved := 0
	for _, candidates := range pairs {
		p, q := &s.movers[candidates.a], &s.movers[candidates.b]
		i, j := p.first, q.first
		for i <= p.last && j <= q.last {
			legP, legQ := &s.legs[i], &s.legs[j]
			ap := s.approach(legP, legQ)
			solved++
			if s.mayStartContact(&ap) {
				s.enter(p, q, p.cursorAt(i), q.cursorAt(j), &ap)
			}

			if legP.end == ap.end {
				i++
			}
			if legQ.end == ap.end {
				j++
			}
		}
	}
	s.effort.solved += float64(solved)
}

// mayStartContact rules out most approaches without a square root.
func (s *sweep) mayStartContact(ap *approach) bool {
	if ap.startsInRange() {
		return ap.start >= s.from
	}
	closing := ap.b < 0
	return closing && ap.discriminant() > -doubt*s.reachSquared*ap.a
}

// A cursor is one leg of a path.
type cursor struct {
	path Path
	leg  int
}

// cursorAt finds in the mover's path a leg that is given by its place in sweep.legs.
func (m *mover) cursorAt(place int32) cursor {
	return cursor{path: m.path, leg: int(m.leg + place - m.first)}
}

// pass moves on if the leg ends at t.
func (c *cursor) pass(t Seconds) {
	if c.path[c.leg+1].T == t {
		c.leg++
	}
}

func (c *cursor) ended() bool { return c.leg >= len(c.path)-1 }

// enter reports the contact that starts during ap, if one does and within this slice.
func (s *sweep) enter(p, q *mover, atP, atQ cursor, ap *approach) {
	up := ap.start
	if !ap.startsInRange() {
		up += ap.untilInRange()
		if up > ap.end {
			up = ap.end
		}
	} else if up != p.start && up != q.start {
		return // in range since an earlier approach
	}

	if up < s.from || up >= s.to {
		return // it belongs to another slice
	}
	if ap.start >= ap.end || p.node == q.node {
		return
	}

	down := s.follow(&atP, &atQ, *ap)
	if down-up >= shortestContact {
		contact := Contact{A: min(p.node, q.node), B: max(p.node, q.node), Up: up, Down: down}
		s.found = append(s.found, contact)
	}
}

// follow goes from approach to approach while the nodes stay in range, and returns when their contact ends.
func (s *sweep) follow(p, q *cursor, last approach) Seconds {
	for {
		endsOutOfRange := last.atEnd() > doubt*s.reachSquared
		if endsOutOfRange {
			break
		}
		p.pass(last.end)
		q.pass(last.end)
		if p.ended() || q.ended() {
			break
		}

		legP, legQ := p.path.leg(p.leg), q.path.leg(q.leg)
		following := s.approach(&legP, &legQ)
		if !following.startsInRange() {
			break
		}
		last = following
		s.effort.followed++
	}

	if last.a > 0 {
		return min(last.end, last.start+last.untilOutOfRange())
	}
	return last.end // the distance does not change
}
