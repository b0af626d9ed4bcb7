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
	gap, closing := p.at(start).minus(q.at(start)), p.velocity.minus(q.velocity)
	return approach{start, end, closing.dot(closing), gap.dot(closing), gap.dot(gap) - s.limit}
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

const shortestContact = 1e-6

// solve finds the contacts that start in this slice between pairs of movers.
func (s *sweep) solve(pairs [][2]int32) {
	for _, pair := range pairs {
		p, q := &s.movers[pair[0]], &s.movers[pair[1]]
		for i, j := p.first, q.first; i <= p.last && j <= q.last; {
			legP, legQ := &s.legs[i], &s.legs[j]
			ap := s.approach(legP, legQ)
			inRange := ap.c <= 0
			if inRange && ap.start >= s.from || !inRange && ap.b < 0 && ap.b*ap.b-ap.a*ap.c > -doubt*s.limit*ap.a {
				s.enter(p, q, cursor{p.path, int(p.leg + i - p.first)}, cursor{q.path, int(q.leg + j - q.first)}, &ap)
			}
			if legP.end == ap.end {
				i++
			}
			if legQ.end == ap.end {
				j++
			}
		}
	}
}

// A cursor is one leg of a path.
type cursor struct {
	path Path
	leg  int
}

// pass moves on if the leg ends at t, and reports whether the path goes on after t.
func (c *cursor) pass(t Seconds) bool {
	if c.path[c.leg+1].T == t {
		c.leg++
	}
	return c.leg < len(c.path)-1
}

// next returns the approach that follows ap, if the nodes are in range as it starts.
func (s *sweep) next(p, q *cursor, ap *approach) (approach, bool) {
	if ap.atEnd() > doubt*s.limit || !p.pass(ap.end) || !q.pass(ap.end) {
		return approach{}, false
	}
	legP, legQ := p.path.leg(p.leg), q.path.leg(q.leg)
	following := s.approach(&legP, &legQ)
	return following, following.c <= 0
}

// enter reports the contact that starts during ap, if one does and within this slice.
func (s *sweep) enter(p, q *mover, atP, atQ cursor, ap *approach) {
	up := ap.start
	if ap.c > 0 {
		up += Seconds(ap.c / (math.Sqrt(max(0, ap.b*ap.b-ap.a*ap.c)) - ap.b))
		if up > ap.end {
			up = ap.end
		}
	} else if up != p.start && up != q.start {
		return // in range since an earlier approach
	}
	if up < s.from || up >= s.to || ap.start >= ap.end || p.node == q.node {
		return
	}
	last := *ap
	for following, inRange := s.next(&atP, &atQ, &last); inRange; following, inRange = s.next(&atP, &atQ, &last) {
		last = following
	}
	down := last.end
	if last.a > 0 {
		down = min(down, last.start+Seconds((math.Sqrt(max(0, last.b*last.b-last.a*last.c))-last.b)/last.a))
	}
	if down-up >= shortestContact {
		s.found = append(s.found, Contact{min(p.node, q.node), max(p.node, q.node), up, down})
	}
}
