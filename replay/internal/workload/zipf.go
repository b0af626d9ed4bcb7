package workload

import "math"

// Popularity draws ranks from 0 with chances in proportion to 1/(rank + 1 + shift)^exponent:
// Zipf's law or, with a shift, Zipf and Mandelbrot's. A draw takes constant
// time, by Walker's alias method.
type Popularity struct {
	// Chances holds the chance of each rank.
	Chances []float64
	columns []column
}

type column struct {
	own   uint32 // the share of the column, out of 2³², that is its own rank's
	alias int32
}

// NewPopularity prepares a law over count ranks.
func NewPopularity(count int, exponent, shift float64) *Popularity {
	weights := make([]float64, count)
	for rank := range weights {
		weights[rank] = math.Pow((float64(rank)+1+shift)/(1+shift), -exponent)
	}
	return weighted(weights)
}

// weighted prepares a law with chances in proportion to weights, which it takes over.
func weighted(weights []float64) *Popularity {
	count, sum := len(weights), 0.0
	p := &Popularity{weights, make([]column, count)}
	for _, weight := range weights {
		sum += weight
	}
	height := make([]float64, count)
	var short, tall []int32
	for rank := range int32(count) {
		p.Chances[rank] /= sum
		p.columns[rank] = column{math.MaxUint32, rank}
		if height[rank] = p.Chances[rank] * float64(count); height[rank] < 1 {
			short = append(short, rank)
		} else {
			tall = append(tall, rank)
		}
	}
	for ; len(short) > 0 && len(tall) > 0; short = short[1:] {
		low, high := short[0], tall[0]
		p.columns[low] = column{uint32(max(0, height[low]) * math.MaxUint32), high}
		if height[high] -= 1 - height[low]; height[high] < 1 {
			short, tall = append(short, high), tall[1:]
		}
	}
	return p
}

// Rank turns 64 random bits into a rank.
func (p *Popularity) Rank(random uint64) int32 {
	rank := int32(random >> 32 * uint64(len(p.columns)) >> 32)
	if c := p.columns[rank]; uint32(random) > c.own {
		return c.alias
	}
	return rank
}
