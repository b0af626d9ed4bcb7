package ocp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
)

const (
	// tie is the difference in cost within which the smaller threshold wins.
	tie = 1e-6
	// finest is the width, in seconds, at which the search stops narrowing.
	finest = 0.02
)

// Solve returns the threshold of the least cost. Among those within 1e-6 of the least, it takes the smallest.
func (c Chunk) Solve() (Outcome, error) {
	if err := c.complete(Rule{}); err != nil {
		return Outcome{}, err
	}
	return new(search).solve(c), nil
}

// SolveAll is [Chunk.Solve] for the chunks of a slot. Those that are alike are solved once.
func SolveAll(chunks []Chunk) ([]Outcome, error) {
	var s search
	outcomes, solved := make([]Outcome, len(chunks)), map[Chunk]int{}
	for i, c := range chunks {
		if err := c.complete(Rule{}); err != nil {
			return nil, fmt.Errorf("chunk %d: %w", i, err)
		}
		if earlier, found := solved[c]; found {
			outcomes[i] = outcomes[earlier]
		} else {
			outcomes[i], solved[c] = s.solve(c), i
		}
	}
	return outcomes, nil
}

// A search tries thresholds from coarse to fine. All share the flow before them.
type search struct {
	Chunk
	caching []flow  // under σ = 1
	tried   []trial // by threshold
}

// A trial is an outcome, and the summit that came nearest to being its peak.
type trial struct {
	Outcome
	second summit
}

func (s *search) try(threshold float64) trial {
	from := sort.Search(len(s.caching), func(i int) bool { return s.caching[i].t > threshold }) - 1
	o := s.finish(s.caching[from], 1, threshold)
	at := sort.Search(len(s.tried), func(i int) bool { return s.tried[i].Threshold >= o.Threshold })
	s.tried = slices.Insert(s.tried, at, o)
	return o
}

func (s *search) solve(c Chunk) Outcome {
	f := c.begin()
	s.Chunk, s.caching, s.tried = c, append(s.caching[:0], f), s.tried[:0]
	c.advance(&f, 1, c.Slot.Seconds(), &s.caching)
	s.scan(c.finish(f, 1, f.t))
	for i := s.mostPromising(); i > 0; i = s.mostPromising() {
		s.try((s.tried[i-1].Threshold + s.tried[i].Threshold).Seconds() / 2)
	}
	return s.tried[s.best()].Outcome
}

// scan lays the coarse grid: even steps up to the peak of always caching, then
// on to the end of the slot, since stopping later may let B rise to a higher one.
func (s *search) scan(always trial) {
	const steps = 6
	peak, slot := always.Peak.Seconds(), s.Slot.Seconds()
	for i := 0; i < steps && peak > 0; i++ {
		s.try(peak * float64(i) / steps)
	}
	for t := peak; s.try(t).Threshold < s.Slot; {
		t = min(t+slot/steps, slot)
	}
}

func (s *search) best() int {
	least := slices.MinFunc(s.tried, func(a, b trial) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
	return slices.IndexFunc(s.tried, func(o trial) bool { return o.Cost <= least+tie })
}

// mostPromising returns the end of the gap that may hide the lowest cost, or 0 if none can beat the best by much.
func (s *search) mostPromising() (gap int) {
	const worthwhile = 1e-5
	best := s.best()
	lowest := s.tried[best].Cost - worthwhile
	for i := 1; i < len(s.tried); i++ {
		if (s.tried[i].Threshold - s.tried[i-1].Threshold).Seconds() > finest {
			if floor := s.floor(i); floor < lowest {
				gap, lowest = i, floor
			}
		}
	}
	if gap == 0 && best > 0 && (s.tried[best].Threshold-s.tried[best-1].Threshold).Seconds() > 5*finest {
		return best // a smaller threshold may tie
	}
	return gap
}

// floor estimates the least cost in the gap that ends at tried[i].
func (s *search) floor(i int) float64 {
	a, b := s.tried[i-1], s.tried[i]
	width := (b.Threshold - a.Threshold).Seconds()
	// The peak is taken to be no lower than at the gap's ends, and the second
	// summit to rise within the gap by 3% a second at most.
	bound, rival := s.Psi*min(a.B, b.B), max(a.second.b, b.second.b)*(1+0.015*width)
	if (b.Peak-a.Peak).Abs().Seconds() > 4*width || rival > min(a.B, b.B) && width > 4*finest {
		return bound // another peak may take over, and the cost jump
	}
	bend := 0.0
	for j := max(1, i-1); j <= min(i, len(s.tried)-2); j++ {
		p, q, r := s.tried[j-1], s.tried[j], s.tried[j+1]
		before, after := (q.Threshold - p.Threshold).Seconds(), (r.Threshold - q.Threshold).Seconds()
		bend = max(bend, math.Abs((r.Cost-q.Cost)/after-(q.Cost-p.Cost)/before)/(before+after))
	}
	// A parabola that bent four times as much as the points around suggest would sag by this.
	return max(bound, min(a.Cost, b.Cost)-max(0, bend*width*width-math.Abs(a.Cost-b.Cost)/4))
}
