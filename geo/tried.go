package geo

// A position is how far a grid has got with its pairs: by the boxes filed, and then the wide ones.
type position struct{ filed, wide int }

// A pairCount counts the pairs that a grid's cells may report, from the first filing on.
type pairCount struct {
	pairs       int
	filed, cell int
	// inCell counts the cell's filings so far, by their inner bits.
	inCell [4]int
}

// countTo goes on to a place among the filings.
func (c *pairCount) countTo(g *grid, filed int) {
	for ; c.filed < filed; c.filed++ {
		for c.filed >= int(g.starts[c.cell]) {
			c.cell++
			c.inCell = [4]int{}
		}
		inner := g.filed[c.filed].inner
		for other, count := range c.inCell {
			if uint32(other)&inner == 0 {
				c.pairs += count
			}
		}
		c.inCell[inner]++
	}
}

// shareTried says how far a call of pairs has got.
func (g *grid) shareTried() float64 {
	if len(g.starts) > 0 {
		g.tried.countTo(g, g.at.filed)
		g.all.countTo(g, len(g.filed))
	}
	boxes := len(g.covers)
	return float64(g.tried.pairs+g.at.wide*boxes) / float64(max(1, g.all.pairs+len(g.wide)*boxes))
}
