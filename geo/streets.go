package geo

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A corner is a crossing of the street grid, counted in blocks along each axis.
type corner [2]int32

const (
	axisX = 0
	axisY = 1
)

const (
	busesPerLine  = 4
	blocksPerStop = 2
)

func (m Mobility) blocks() int { return max(1, int(m.Side/m.Block)) }

func (w *walker) placeOf(c corner) Point {
	block := float64(min(w.Block, w.Side))
	return Point{X: float64(c[axisX]) * block, Y: float64(c[axisY]) * block}
}

// downtown draws a corner. The mean of two draws makes the centre the likeliest.
func (w *walker) downtown(random *rand.Rand) (c corner) {
	for axis := range c {
		share := (random.Float64() + random.Float64()) / 2
		c[axis] = int32(share * float64(w.blocks()+1))
	}
	return c
}

// appendWay appends the corners after from on a random shortest way to another.
func appendWay(corners []corner, random *rand.Rand, from, to corner) []corner {
	corners = slices.Grow(corners, abs(to[axisX]-from[axisX])+abs(to[axisY]-from[axisY]))
	for at := from; at != to; {
		blocksX := abs(to[axisX] - at[axisX])
		blocksY := abs(to[axisY] - at[axisY])
		axis := axisY
		if random.IntN(blocksX+blocksY) < blocksX {
			axis = axisX
		}
		at[axis] += int32(cmp.Compare(to[axis], at[axis]))
		corners = append(corners, at)
	}
	return corners
}

func abs(n int32) int { return int(max(n, -n)) }

// streets drives a taxi from one destination to the next.
func (w *walker) streets() {
	at := w.downtown(w.rand)
	// A start before time 0 keeps the nodes from all being at corners then.
	const mostSides = 1000 // a block that is far longer than the square would call for a drive without end
	headStart := Seconds(w.rand.Float64() * float64(min(w.Block, mostSides*w.Side)) / w.MaxSpeed)
	w.start(-headStart, w.placeOf(at))

	for !w.done() {
		destination := w.downtown(w.rand)
		for _, next := range appendWay(nil, w.rand, at, destination) {
			if w.done() {
				return
			}
			w.drive(w.placeOf(next), w.randomSpeed())
		}
		at = destination
		w.pause()
	}
}

// route drives a bus round its line. The buses of a line start evenly spaced.
func (w *walker) route() {
	line := w.node / busesPerLine
	bus := w.node % busesPerLine
	circuit := w.circuit(line)
	at := bus * len(circuit) / busesPerLine
	w.start(0, w.placeOf(circuit[at]))

	for !w.done() {
		at = (at + 1) % len(circuit)
		w.drive(w.placeOf(circuit[at]), w.randomSpeed())
		if at%blocksPerStop == 0 {
			w.pause()
		}
	}
}

// circuit returns a line's corners from one edge of the grid to the opposite one, and back.
func (w *walker) circuit(line int) []corner {
	planner := rand.New(rand.NewPCG(w.Seed, uint64(line)))
	from := w.downtown(planner)
	middle := w.downtown(planner)
	to := w.downtown(planner)
	axis := line % 2
	from[axis] = 0
	to[axis] = int32(w.blocks())

	out := []corner{from}
	out = appendWay(out, planner, from, middle)
	out = appendWay(out, planner, middle, to)

	circuit := slices.Concat(out, out[1:len(out)-1])
	slices.Reverse(circuit[len(out):])
	return circuit
}
