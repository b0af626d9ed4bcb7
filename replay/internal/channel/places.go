package channel

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// A tick is a stretch of time during which nodes stand where they are in its middle.
// Its bounds are fixed, so every policy meets the same channel.
type tick int64

const (
	tickLength = ndncache.Time(50 * time.Millisecond)
	// ticksPerEpoch is how long one index of the nodes serves.
	ticksPerEpoch = 100
	noTick        = -1
)

// places follows the nodes through a run. It works out only those that are asked for.
type places struct {
	*Scene
	seed uint64
	tick tick
	// start and end are those of the tick, on the tracks' clock.
	start, end geo.Seconds
	nodes      []placed
	legs       []leg

	// index has the nodes that are there during an epoch, by row and then from west to east.
	epoch tick
	index []indexed
	// slack is the farthest that any node gets from where it is indexed.
	slack     geo.Metres
	rowHeight geo.Metres
}

// placed is a node's spot during one tick.
type placed struct {
	spot
	tick tick
	// isPresent is set if it is there from the tick's start to its end.
	isPresent bool
}

// A leg is a node's steady motion between two waypoints.
type leg struct {
	from, to geo.Waypoint
}

type indexed struct {
	x, y float64
	row  int32
	node int32
}

func newPlaces(s *Scene, seed uint64) places {
	return places{
		Scene: s,
		seed:  mix(seed),
		tick:  noTick,
		epoch: noTick,
		nodes: slices.Repeat([]placed{{tick: noTick}}, len(s.Tracks)),
		legs:  make([]leg, len(s.Tracks)),
	}
}

// secondsAt is the reading of the tracks' clock at the start of a tick. It stops
// just short of their end, so that the requests still open then are not cut off.
func (p *places) secondsAt(t tick) geo.Seconds {
	const rounding = 1e-6
	return min(event.SecondsAt(ndncache.Time(t)*tickLength), p.Span-rounding)
}

func (p *places) moveTo(now ndncache.Time) {
	if t := tick(now / tickLength); t != p.tick {
		p.tick = t
		p.start = p.secondsAt(t)
		p.end = p.secondsAt(t + 1)
	}
}

// of returns where a node is in the present tick.
func (p *places) of(node int32) *placed {
	n := &p.nodes[node]
	if n.tick != p.tick {
		p.locate(node)
	}
	return n
}

func (p *places) locate(node int32) {
	start, end := p.start, p.end
	middle := (start + end) / 2
	l := &p.legs[node]
	isPresent := l.from.T <= start && end <= l.to.T && l.from.T < l.to.T
	if !isPresent {
		*l, isPresent = legAround(p.Tracks[node], start, end)
	}

	n := &p.nodes[node]
	n.tick = p.tick
	n.isPresent = isPresent
	if isPresent {
		share := float64((middle - l.from.T) / (l.to.T - l.from.T))
		n.spot = newSpot(l.from.Towards(l.to.Point, share), p.seed)
	}
}

// legAround returns the leg in the middle of a time, if one path lasts through all of it.
func legAround(t geo.Track, start, end geo.Seconds) (l leg, isPresent bool) {
	started := sort.Search(len(t.Paths), func(i int) bool { return t.Paths[i].Start() > start })
	if started == 0 {
		return l, false
	}
	path := t.Paths[started-1]
	if path.End() < end || len(path) == 1 {
		return l, false
	}
	middle := (start + end) / 2
	next := 1 + sort.Search(len(path)-2, func(i int) bool { return path[i+1].T > middle })
	return leg{from: path[next-1], to: path[next]}, true
}

// near yields runs of the index that have all the nodes within the horizon of a place, and some more.
func (p *places) near(place geo.Point) iter.Seq[[]indexed] {
	if epoch := p.tick / ticksPerEpoch; epoch != p.epoch {
		p.reindex(epoch)
	}
	return func(yield func([]indexed) bool) {
		reach := float64(p.Horizon+p.slack) + 1 // for rounding
		for row := p.rowOf(place.Y - reach); row <= p.rowOf(place.Y+reach); row++ {
			rest := p.index[countBefore(p.index, row, place.X-reach):]
			if !yield(rest[:countBefore(rest, row, place.X+reach)]) {
				return
			}
		}
	}
}

func countBefore(index []indexed, row int32, x float64) int {
	return sort.Search(len(index), func(i int) bool { return index[i].row > row || index[i].row == row && index[i].x >= x })
}

func (p *places) rowOf(y float64) int32 { return int32(math.Floor(y / float64(p.rowHeight))) }

func compareIndexed(a, b indexed) int {
	switch {
	case a.row != b.row:
		return cmp.Compare(a.row, b.row)
	case a.x != b.x:
		return cmp.Compare(a.x, b.x)
	}
	return cmp.Compare(a.node, b.node)
}

func (p *places) reindex(epoch tick) {
	start, end := p.secondsAt(epoch*ticksPerEpoch), p.secondsAt((epoch+1)*ticksPerEpoch)
	p.epoch = epoch
	p.index = p.index[:0]
	p.slack = 0
	for node, track := range p.Tracks {
		if anchor, radius, isPresent := roaming(track, start, end); isPresent {
			p.index = append(p.index, indexed{x: anchor.X, y: anchor.Y, node: int32(node)})
			p.slack = max(p.slack, radius)
		}
	}

	p.rowHeight = max(1, p.Horizon+p.slack)
	for i := range p.index {
		p.index[i].row = p.rowOf(p.index[i].y)
	}
	slices.SortFunc(p.index, compareIndexed)
}

// roaming returns a node's first place during some time, and the farthest that it gets from there.
func roaming(t geo.Track, start, end geo.Seconds) (anchor geo.Point, radius geo.Metres, isPresent bool) {
	over := sort.Search(len(t.Paths), func(i int) bool { return t.Paths[i].End() >= start })
	for _, path := range t.Paths[over:] {
		if path.Start() > end {
			break
		}
		first, _ := path.At(start)
		last, _ := path.At(end)
		if !isPresent {
			anchor = first
			isPresent = true
		}
		radius = max(radius, first.Distance(anchor), last.Distance(anchor))
		next := sort.Search(len(path), func(i int) bool { return path[i].T > start })
		for ; next < len(path) && path[next].T < end; next++ {
			radius = max(radius, path[next].Distance(anchor))
		}
	}
	return anchor, radius, isPresent
}
