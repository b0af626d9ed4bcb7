package geo

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// A Contact is a time during which two nodes are within range without a break.
type Contact struct {
	// A and B are indexes of tracks, and A < B.
	A, B     int32
	Up, Down Seconds
}

// MaxContacts is the most contacts that [Contacts] returns.
const MaxContacts = 100_000_000

// Contacts returns every contact between the tracks, ordered by Up, then A,
// then B. Nodes are in range while they are at most reach apart. A touch of
// less than a microsecond is no contact.
//
// The cost grows with the number of nodes times the duration, plus the number
// of contacts; it does not grow with the number of pairs.
func Contacts(ctx context.Context, tracks []Track, reach Metres) (all []Contact, err error) {
	s, err := newSweep(tracks, reach)
	if err != nil {
		return nil, err
	}
	err = s.run(ctx, func(batch []Contact) error {
		count := len(all) + len(batch)
		if count > MaxContacts {
			return fmt.Errorf("more than %d contacts; use a shorter time, fewer nodes or a smaller range", MaxContacts)
		} else if count > cap(all) {
			expected := 1.05 * float64(count) * max(1, float64((s.span[1]-s.span[0])/(s.to-s.span[0])))
			all = append(make([]Contact, 0, int(min(expected, 16*float64(count)))), all...)
		}
		all = append(all, batch...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// StreamContacts is [Contacts] for more than should be held at once. It passes them
// to use in order, in batches that are valid only during the call, until use fails.
func StreamContacts(ctx context.Context, tracks []Track, reach Metres, use func([]Contact) error) error {
	s, err := newSweep(tracks, reach)
	if err != nil {
		return err
	}
	return s.run(ctx, use)
}

func (s *sweep) run(ctx context.Context, use func([]Contact) error) error {
	for s.advance() {
		s.grid.pairs(s.boxes, s.solve)
		if err := cmp.Or(ctx.Err(), use(s.joiner.pass(s.sortFound(), s.to))); err != nil {
			return err
		}
	}
	return use(s.joiner.pass(nil, Seconds(math.Inf(1))))
}

// A sweep cuts time into slices. In each it finds the pairs whose motion comes
// close, and reports the contacts that start in the slice, following each to
// its end. So no contact has to be pieced together.
type sweep struct {
	reach    float64
	limit    float64 // reach squared
	step     Seconds
	from, to Seconds
	span     [2]Seconds

	waiting []mover // by start
	movers  []mover // present in the slice
	boxes   []box   // one for each mover
	legs    []leg
	grid    grid
	found   []Contact
	sorted  []Contact
	counts  []int32
	joiner  joiner
}

// A mover is a path, and its part in the current slice.
type mover struct {
	path        Path
	start       Seconds
	node        int32
	leg         int32 // in path: the first that reaches the slice
	first, last int32 // in sweep.legs
}

func newSweep(tracks []Track, reach Metres) (*sweep, error) {
	if !(reach > 0 && reach <= farthest) {
		return nil, fmt.Errorf("range is %v m; use a distance above 0 and up to %g", reach, farthest)
	}
	for _, t := range tracks {
		if err := t.Check(); err != nil {
			return nil, err
		}
	}
	// The slack keeps nodes that stay exactly at the range from flickering.
	s := &sweep{reach: float64(reach), limit: float64(reach*reach) * (1 + 1e-12), to: Seconds(math.Inf(-1))}
	s.span = [2]Seconds{latest, -latest}
	var present, moving, travelled, legs float64
	for node, t := range tracks {
		for _, p := range t.Paths {
			if len(p) == 1 {
				continue
			}
			s.waiting = append(s.waiting, mover{path: p, start: p.Start(), node: int32(node)})
			s.span = [2]Seconds{min(s.span[0], p.Start()), max(s.span[1], p.End())}
			present += float64(p.End() - p.Start())
			legs += float64(len(p) - 1)
			for i := 1; i < len(p); i++ {
				if d := p[i].Distance(p[i-1].Point); d > 0 {
					travelled += float64(d)
					moving += float64(p[i].T - p[i-1].T)
				}
			}
		}
	}
	slices.SortStableFunc(s.waiting, func(a, b mover) int { return cmp.Compare(a.start, b.start) })

	// A node should cross about the range in a slice. The bounds keep slices
	// from holding too many legs, and a tiny range from making too many slices.
	speed := travelled / max(moving, 1e-9)
	step := min(1.25*s.reach/speed, 32*present/max(1, legs))
	step = max(step, present/max(4e6, 16*legs), 0.01)
	s.step = Seconds(step)
	s.grid.side = 1.35 * (s.reach + 0.64*speed*step)
	s.joiner = newJoiner(tracks)
	return s, nil
}

// advance moves to the next slice in which any node is present.
func (s *sweep) advance() bool {
	s.from = s.to
	s.movers = slices.DeleteFunc(s.movers, func(m mover) bool { return m.path.End() <= s.from })
	if len(s.movers) == 0 {
		if len(s.waiting) == 0 {
			return false
		}
		s.from = s.waiting[0].start
	}
	s.to = s.from + s.step
	for len(s.waiting) > 0 && s.waiting[0].start < s.to {
		s.movers, s.waiting = append(s.movers, s.waiting[0]), s.waiting[1:]
	}
	s.legs, s.boxes, s.found = s.legs[:0], s.boxes[:0], s.found[:0]
	for i := range s.movers {
		s.load(&s.movers[i])
	}
	return true
}

// load notes a mover's legs in the slice and the box that they stay in.
func (s *sweep) load(m *mover) {
	for m.path[m.leg+1].T < s.from {
		m.leg++
	}
	m.first = int32(len(s.legs))
	s.legs = append(s.legs, m.path.leg(int(m.leg)))
	low := s.legs[m.first].at(max(s.from, m.start))
	high := low
	for i := int(m.leg) + 1; ; i++ {
		l := &s.legs[len(s.legs)-1]
		p := l.at(min(s.to, l.end))
		low.X, high.X = widen(low.X, high.X, p.X)
		low.Y, high.Y = widen(low.Y, high.Y, p.Y)
		if l.end >= s.to || i == len(m.path)-1 {
			break
		}
		s.legs = append(s.legs, m.path.leg(i))
	}
	m.last = int32(len(s.legs) - 1)
	s.boxes = append(s.boxes, newBox(low, high, s.reach/2))
}

// widen is min and max without their care for NaN, which Check has ruled out.
func widen(low, high, x float64) (float64, float64) {
	if x < low {
		return x, high
	}
	if x > high {
		return low, x
	}
	return low, high
}

func compareContacts(a, b Contact) int {
	if a.Up != b.Up {
		return cmp.Compare(a.Up, b.Up)
	}
	return int(cmp.Or(a.A-b.A, a.B-b.B))
}

// sortFound returns the slice's contacts in order. Their times are spread evenly,
// so dealing them into as many buckets leaves almost nothing to compare.
func (s *sweep) sortFound() []Contact {
	n := len(s.found)
	s.counts = append(s.counts[:0], make([]int32, n+1)...)
	scale := Seconds(n) / s.step
	bucket := func(c *Contact) int { return min(int((c.Up-s.from)*scale), n-1) }
	for i := range s.found {
		s.counts[bucket(&s.found[i])+1]++
	}
	fullest := int32(0)
	for i := range n {
		fullest = max(fullest, s.counts[i+1])
		s.counts[i+1] += s.counts[i]
	}
	s.sorted = slices.Grow(s.sorted[:0], n)
	sorted := s.sorted[:n]
	for i := range s.found {
		next := &s.counts[bucket(&s.found[i])]
		sorted[*next] = s.found[i]
		*next++
	}
	if fullest > 32 {
		slices.SortFunc(sorted, compareContacts)
		return sorted
	}
	for i := 1; i < n; i++ {
		for j := i; j > 0 && sorted[j].Up <= sorted[j-1].Up && compareContacts(sorted[j], sorted[j-1]) < 0; j-- {
			sorted[j], sorted[j-1] = sorted[j-1], sorted[j]
		}
	}
	return sorted
}
