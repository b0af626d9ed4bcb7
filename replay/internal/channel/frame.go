package channel

import (
	"math/bits"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Frame is one transmission. Its signals are settled by it, however late they are asked for.
type Frame struct {
	start  ndncache.Time
	sender int32
	// fading is the state of a stream of its own.
	fading uint64
}

// A Signal is one frame at one node.
type Signal struct {
	Power Milliwatts
	Node  int32
	// Bin is that of its distance in a [Tally].
	Bin uint16
}

// BinWidth is that of a [Tally].
const BinWidth geo.Metres = 50

// A Tally counts broadcast frames, once for each other node within the horizon, by the distance to it.
type Tally []struct{ Chances, Received int64 }

// NewTally returns an empty one.
func (s *Scene) NewTally() Tally { return make(Tally, int(s.Horizon/BinWidth)+1) }

// Transmit starts a frame, and counts its chances in a tally, unless that is nil.
func (f *Field) Transmit(now ndncache.Time, sender int32, tally Tally) Frame {
	if tally != nil {
		paths := f.pathsFrom(now, sender)
		for i := range paths {
			tally[paths[i].bin].Chances++
		}
	}
	f.fading += wyrandStep
	return Frame{start: now, sender: sender, fading: wyrand(f.fading)}
}

// Signals returns those of a frame that are at least so strong, and not below the floor, in the space of an old list.
func (f *Field) Signals(frame Frame, least Milliwatts, old []Signal) []Signal {
	paths := f.pathsFrom(frame.start, frame.sender)
	signals := slices.Grow(old[:0], len(paths))[:len(paths)]
	least = max(least, f.Floor)
	kept := 0
	state, fades := frame.fading, &f.fades
	for i := range paths {
		p := &paths[i]
		state += wyrandStep
		fade := Milliwatts(fades[p.zone%zones].draw(wyrand(state)))
		if !p.isSettled && p.mean*fade >= least {
			f.settle(frame.sender, p)
		}

		// Each signal is written, and kept by counting it, since a branch here could not be foreseen.
		s := &signals[kept]
		s.Power = p.mean * fade
		s.Node = p.node
		s.Bin = p.bin
		kept += OneIf(s.Power >= least)
	}
	return signals[:kept]
}

// OneIf compiles to no branch, for the loops over all who hear a frame.
func OneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// wyrand turns the states of a stream, which rise by wyrandStep, into random numbers. It is Wang Yi's generator.
func wyrand(state uint64) uint64 {
	high, low := bits.Mul64(state, state^0xe7037ed1a0b428db)
	return high ^ low
}

const wyrandStep = 0xa0761d6478bd642f
