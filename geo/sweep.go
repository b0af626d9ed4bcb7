package geo

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/progress"
)

// A sweep cuts time into slices. In each it finds the pairs whose motion comes
// close, and reports the contacts that start in the slice, following each to
// its end. So no contact has to be pieced together.
type sweep struct {
	reach        float64
	reachSquared float64
	step         Seconds // the length of a slice
	from, to     Seconds // the current slice
	start, end   Seconds // of all the paths

	waiting []mover // by start
	movers  []mover // present in the slice
	boxes   []box   // one for each mover
	legs    []leg
	grid    grid
	// The contacts of the slice are those set aside, in blocks so that none is copied to grow, and those found since.
	setAside [][]Contact
	found    []Contact
	sorter   sorter
	joiner   joiner

	effort effort
	// followedBefore is the effort's as the slice began, and nextCheckpoint its total at which to look up.
	followedBefore, nextCheckpoint float64
	usable                         memory.Bytes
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
	const slack = 1e-12
	s := &sweep{
		reach:        float64(reach),
		reachSquared: float64(reach*reach) * (1 + slack),
		to:           Seconds(math.Inf(-1)),
		start:        latest,
		end:          -latest,
		sorter:       sorter{nodes: len(tracks)},
		joiner:       newJoiner(tracks),
		usable:       memory.Current().Usable(),
	}

	var total motion
	for node, track := range tracks {
		for _, path := range track.Paths {
			if len(path) == 1 {
				continue
			}
			s.waiting = append(s.waiting, mover{path: path, start: path.Start(), node: int32(node)})
			s.start = min(s.start, path.Start())
			s.end = max(s.end, path.End())
			total.add(path)
		}
	}
	slices.SortStableFunc(s.waiting, func(a, b mover) int { return cmp.Compare(a.start, b.start) })
	s.sizeSlices(total)
	return s, nil
}

// A motion is a sum over paths.
type motion struct {
	present, moving float64 // in seconds
	travelled       float64 // in metres
	legs            float64
}

func (m *motion) add(p Path) {
	m.present += float64(p.End() - p.Start())
	m.legs += float64(len(p) - 1)
	for i := 1; i < len(p); i++ {
		if distance := p[i].Distance(p[i-1].Point); distance > 0 {
			m.travelled += float64(distance)
			m.moving += float64(p[i].T - p[i-1].T)
		}
	}
}

// sizeSlices chooses the length of a slice and the side of the grid's cells.
func (s *sweep) sizeSlices(total motion) {
	// A node should cross about the range in a slice.
	const rangesPerSlice = 1.25
	speed := total.travelled / max(total.moving, 1e-9)
	crossing := rangesPerSlice * s.reach / speed

	// The bounds keep slices from holding too many legs, and a tiny range from making too many slices.
	const (
		mostLegsPerSlice = 32
		mostSlicesPerLeg = 16
		affordableSlices = 4e6 // summed over the paths
		shortestSlice    = 0.01
	)
	longest := mostLegsPerSlice * total.present / max(1, total.legs)
	shortest := total.present / max(affordableSlices, mostSlicesPerLeg*total.legs)
	step := max(min(crossing, longest), shortest, shortestSlice)
	s.step = Seconds(step)

	// A cell is a little wider than the mean box.
	const (
		boxesPerCell = 1.35
		alongOneAxis = 0.64 // of a step in a random direction: 2/π
	)
	meanBox := s.reach + alongOneAxis*speed*step
	s.grid.side = boxesPerCell * meanBox
}

// run passes the contacts of each slice to use.
func (s *sweep) run(ctx context.Context, use func([]Contact) error) error {
	show, end := progress.Begin(ctx, "finding contacts")
	defer end()
	solve := func(batch []pair) error {
		const pairsBetweenChecks = 64 // each may be followed to the end of the time
		for pairs := range slices.Chunk(batch, pairsBetweenChecks) {
			s.solve(pairs)
			if err := s.checkpoint(ctx, show); err != nil {
				return err
			}
		}
		return nil
	}

	for s.advance() {
		failed := s.grid.pairs(s.boxes, solve)
		if err := cmp.Or(failed, ctx.Err()); err != nil {
			return err
		}
		s.setAside = append(s.setAside, s.found)
		sorted := s.sorter.sort(s.setAside, s.from, s.step)
		clear(s.setAside)
		s.setAside = s.setAside[:0]

		if err := use(s.joiner.pass(sorted, s.to)); err != nil {
			return err
		}
	}
	rest := s.joiner.pass(nil, Seconds(math.Inf(1)))
	return use(rest)
}

// advance moves to the next slice in which any node is present, and reports whether there is one.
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
		s.movers = append(s.movers, s.waiting[0])
		s.waiting = s.waiting[1:]
	}

	s.legs = s.legs[:0]
	s.boxes = s.boxes[:0]
	s.found = s.found[:0]
	s.followedBefore = s.effort.followed
	s.effort.solved += float64(len(s.movers)) // loading one costs about as much as an approach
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
	for next := int(m.leg) + 1; ; next++ {
		current := &s.legs[len(s.legs)-1]
		reached := current.at(min(s.to, current.end))
		low.X, high.X = widen(low.X, high.X, reached.X)
		low.Y, high.Y = widen(low.Y, high.Y, reached.Y)
		if current.end >= s.to || next == len(m.path)-1 {
			break
		}
		s.legs = append(s.legs, m.path.leg(next))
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
