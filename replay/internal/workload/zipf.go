package workload

import "math"

// A popularity draws ranks from 0, each with its own chance. A draw takes
// constant time, by Walker's alias method: it picks one of as many equal columns
// as there are ranks, and then the column's own rank or its alias.
type popularity struct {
	chances []float64 // by rank
	columns []column
}

type column struct {
	own   uint32 // the share of the column, out of 2³², that is its own rank's
	alias int32
}

// zipfMandelbrot gives count ranks chances in proportion to 1/(rank + 1 + shift)^exponent.
// With no shift, that is Zipf's law.
func zipfMandelbrot(count int, exponent, shift float64) *popularity {
	weights := make([]float64, count)
	for rank := range weights {
		weights[rank] = math.Pow((float64(rank)+1+shift)/(1+shift), -exponent)
	}
	return weighted(weights)
}

// weighted gives ranks chances in proportion to weights, which it takes over.
func weighted(weights []float64) *popularity {
	sum := 0.0
	for _, weight := range weights {
		sum += weight
	}
	for rank := range weights {
		weights[rank] /= sum
	}
	return &popularity{chances: weights, columns: aliasColumns(weights)}
}

// aliasColumns tops up each column that is too short from one that is too tall.
func aliasColumns(chances []float64) []column {
	columns := make([]column, len(chances))
	heights := make([]float64, len(chances))
	var short, tall []int32
	for rank := range int32(len(chances)) {
		columns[rank] = column{own: math.MaxUint32, alias: rank}
		heights[rank] = chances[rank] * float64(len(chances))
		if heights[rank] < 1 {
			short = append(short, rank)
		} else {
			tall = append(tall, rank)
		}
	}

	for len(short) > 0 && len(tall) > 0 {
		taker, giver := short[0], tall[0]
		short = short[1:]
		columns[taker] = column{own: uint32(max(0, heights[taker]) * math.MaxUint32), alias: giver}
		heights[giver] -= 1 - heights[taker]
		if heights[giver] < 1 {
			tall = tall[1:]
			short = append(short, giver)
		}
	}
	return columns
}

// draw turns 64 random bits into a rank. The high half picks the column, and the low half a height in it.
func (p *popularity) draw(random uint64) int32 {
	high, low := random>>32, uint32(random)
	rank := int32(high * uint64(len(p.columns)) >> 32)
	if c := p.columns[rank]; low > c.own {
		return c.alias
	}
	return rank
}
