package geo

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A corner is a crossing of the street grid, by column and row.
type corner [2]int

func (w *walker) blocks() int { return max(1, int(w.Side/w.Block)) }

func (w *walker) placeOf(c corner) Point {
	block := float64(min(w.Block, w.Side))
	return Point{X: float64(c[0]) * block, Y: float64(c[1]) * block}
}

// downtown draws a corner. The mean of two draws makes the centre the likeliest.
func (w *walker) downtown(random *rand.Rand) (c corner) {
	for axis := range c {
		c[axis] = int((random.Float64() + random.Float64()) / 2 * float64(w.blocks()+1))
	}
	return c
}

// way returns the corners after from on a random shortest way to another.
func way(random *rand.Rand, from, to corner) []corner {
	var corners []corner
	for from != to {
		across, along := to[0]-from[0], to[1]-from[1]
		across, along = max(across, -across), max(along, -along)
		axis := 1
		if random.IntN(across+along) < across {
			axis = 0
		}
		from[axis] += cmp.Compare(to[axis], from[axis])
		corners = append(corners, from)
	}
	return corners
}

func (w *walker) streets() {
	at := w.downtown(w.rand)
	// A start before time 0 keeps the nodes from all being at corners then.
	w.path = Path{{-Seconds(w.rand.Float64() * float64(w.Block) / w.MaxSpeed), w.placeOf(at)}}
	for !w.done() {
		for _, at = range way(w.rand, at, w.downtown(w.rand)) {
			w.drive(w.placeOf(at), w.speed())
		}
		w.pause()
	}
}

func (w *walker) route() {
	const busesPerLine, blocksPerStop = 4, 2
	line := w.node / busesPerLine
	planner := rand.New(rand.NewPCG(w.Seed, uint64(line)))
	from, middle, to := w.downtown(planner), w.downtown(planner), w.downtown(planner)
	from[line%2], to[line%2] = 0, w.blocks()
	out := slices.Concat([]corner{from}, way(planner, from, middle), way(planner, middle, to))
	back := slices.Clone(out[1 : len(out)-1])
	slices.Reverse(back)
	circuit := slices.Concat(out, back)

	next := w.node % busesPerLine * len(circuit) / busesPerLine
	w.path = Path{{0, w.placeOf(circuit[next])}}
	for !w.done() {
		next = (next + 1) % len(circuit)
		if w.drive(w.placeOf(circuit[next]), w.speed()); next%blocksPerStop == 0 {
			w.pause()
		}
	}
}
