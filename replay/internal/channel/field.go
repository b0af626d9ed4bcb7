package channel

import (
	"iter"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/buildings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Field is a scene in one run. Time may go either way, but is cheapest going forwards.
type Field struct {
	places
	// fading is the state of the stream from which fast fading is drawn.
	fading uint64
	// faintest is the mean signal below which not even the luckiest frame is above the floor.
	faintest Milliwatts
	// recent has the paths from some nodes in this tick, each in the place that its number gives.
	recent [recentNodes]pathsFrom
	// suspects are by pair of nodes. Pairs that share a place only lose time by it.
	suspects [suspectPlaces]buildings.Suspect
}

const (
	// recentNodes has room for all who send at once in a busy city, each of whom sends many frames in a tick.
	recentNodes   = 256
	suspectPlaces = 1 << 15
	pairStride    = 20251 // near the golden section of that, which spreads the pairs evenly
)

type pathsFrom struct {
	node  int32
	tick  tick
	paths []path
}

// A path leads to a node within the horizon. Looking at the buildings is what
// takes time, so a line is taken for clear until it would matter if it were not.
type path struct {
	mean      Milliwatts
	node      int32
	bin       uint16
	zone      zone
	isSettled bool
}

// Open starts a run. The seed decides shadowing and the lines that are left to chance, and fading seeds fast fading.
func (s *Scene) Open(seed, fading uint64) *Field {
	luckiest := max(s.fades[near].largest(), s.fades[far].largest())
	f := &Field{places: newPlaces(s, seed), fading: fading, faintest: s.Floor / Milliwatts(luckiest)}
	for i := range f.recent {
		f.recent[i].tick = noTick
	}
	return f
}

// pathsFrom returns one to each node within the horizon of another, always in the same order.
func (f *Field) pathsFrom(now ndncache.Time, node int32) []path {
	f.moveTo(now)
	known := &f.recent[node%recentNodes]
	if known.node == node && known.tick == f.tick {
		return known.paths
	}

	*known = pathsFrom{node: node, tick: f.tick, paths: known.paths[:0]}
	if here := f.of(node); here.isPresent {
		for run := range f.near(here.Point) {
			known.paths = f.appendPaths(known.paths, here, run)
		}
	}
	return known.paths
}

func (f *Field) appendPaths(paths []path, here *placed, others []indexed) []path {
	count := len(paths)
	paths = slices.Grow(paths, len(others))[:count+len(others)]
	m := f.Model
	farthest := float64(f.Horizon * f.Horizon)
	for _, other := range others {
		there := f.of(other.node)
		squared := here.squaredDistance(&there.spot)
		if squared > farthest || !there.isPresent || there == here {
			continue
		}
		d := geo.Metres(math.Sqrt(squared))
		p := &paths[count]
		p.mean = Milliwatts(m.clear.at(squared))
		if m.isShadowed {
			p.mean *= Milliwatts(m.clearShadow.draw(here.luckWith(&there.spot)))
		}
		p.node = other.node
		p.bin = uint16(d * (1 / BinWidth))
		p.zone = zoneOf(d)
		p.isSettled = m.blocked == nil
		count++
	}
	return paths[:count]
}

// settle gives a path of this tick its true mean.
func (f *Field) settle(from int32, p *path) {
	p.mean = f.meanBetween(from, p.node)
	p.isSettled = true
}

func (f *Field) meanBetween(a, b int32) Milliwatts {
	pair := uint32(min(a, b))*pairStride + uint32(max(a, b))
	return f.meanSignal(&f.of(a).spot, &f.of(b).spot, f.faintest, &f.suspects[pair%suspectPlaces])
}

// Neighbours yields the nodes, from the first number on, whose mean signal gives a short
// frame an even chance at a node. The field is not to be used for anything else meanwhile.
func (f *Field) Neighbours(now ndncache.Time, node, first int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		paths := f.pathsFrom(now, node)
		for i := range paths {
			p := &paths[i]
			if p.node < first || p.mean < f.neighbourly[p.zone] {
				continue
			}
			if !p.isSettled {
				f.settle(node, p)
			}
			if p.mean >= f.neighbourly[p.zone] && !yield(p.node) {
				return
			}
		}
	}
}

// A Link is the channel between two nodes at one time. Its mean is 0 if either is absent, or they are beyond the horizon.
type Link struct {
	Mean        Milliwatts
	IsNeighbour bool
	fade        *spread
}

// Link takes any number for the second node, since a policy may name one that does not exist.
func (f *Field) Link(now ndncache.Time, a, b int32) Link {
	none := Link{fade: f.fades[far]}
	if a == b || uint32(b) >= uint32(len(f.nodes)) {
		return none
	}
	f.moveTo(now)
	here, there := f.of(a), f.of(b)
	squared := here.squaredDistance(&there.spot)
	if !here.isPresent || !there.isPresent || squared > float64(f.Horizon*f.Horizon) {
		return none
	}
	zone := zoneOf(geo.Metres(math.Sqrt(squared)))
	mean := f.meanBetween(a, b)
	return Link{Mean: mean, IsNeighbour: mean >= f.neighbourly[zone], fade: f.fades[zone]}
}

// ChanceOf is that of a frame's being at least so strong.
func (l Link) ChanceOf(power Milliwatts) float64 { return l.fade.chanceOf(float64(power / l.Mean)) }
