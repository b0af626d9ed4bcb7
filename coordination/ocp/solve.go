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
	outcomes := make([]Outcome, len(chunks))
	solved := map[Chunk]int{} // to its index
	for i, c := range chunks {
		if err := c.complete(Rule{}); err != nil {
			return nil, fmt.Errorf("chunk %d: %w", i, err)
		}
		if earlier, found := solved[c]; found {
			outcomes[i] = outcomes[earlier]
		} else {
			outcomes[i] = s.solve(c)
			solved[c] = i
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

// width is the seconds from one trial's threshold to a later one's.
func width(from, to *trial) float64 { return (to.Threshold - from.Threshold).Seconds() }

func (s *search) solve(c Chunk) Outcome {
	s.Chunk = c
	s.tried = s.tried[:0]

	always := s.cacheThroughout()
	s.scan(always.Peak.Seconds())
	for gap := s.mostPromising(); gap != noGap; gap = s.mostPromising() {
		middle := (s.tried[gap-1].Threshold + s.tried[gap].Threshold).Seconds() / 2
		s.try(middle)
	}
	return s.tried[s.best()].Outcome
}

// cacheThroughout records the flow that every trial starts from, and returns its outcome.
func (s *search) cacheThroughout() Outcome {
	f := s.begin()
	s.caching = append(s.caching[:0], f)
	s.advance(&f, alwaysCache, s.Slot.Seconds(), &s.caching)
	return s.finish(f, alwaysCache, f.t).Outcome
}

// try goes on from the last recorded step before a threshold, and files the trial in its place.
func (s *search) try(threshold float64) trial {
	firstAfter := sort.Search(len(s.caching), func(i int) bool { return s.caching[i].t > threshold })
	result := s.finish(s.caching[firstAfter-1], alwaysCache, threshold)

	place := sort.Search(len(s.tried), func(i int) bool { return s.tried[i].Threshold >= result.Threshold })
	s.tried = slices.Insert(s.tried, place, result)
	return result
}

// scan lays the coarse grid: even steps up to the peak of always caching, then
// on to the end of the slot, since stopping later may let B rise to a higher one.
func (s *search) scan(peak float64) {
	const steps = 6
	if peak > 0 {
		for i := range steps {
			s.try(peak * float64(i) / steps)
		}
	}

	slot := s.Slot.Seconds()
	threshold := peak
	for {
		result := s.try(threshold)
		if result.Threshold >= s.Slot {
			return
		}
		threshold = min(threshold+slot/steps, slot)
	}
}

// best returns the first trial that ties with the least cost.
func (s *search) best() int {
	cheapest := slices.MinFunc(s.tried, func(a, b trial) int { return cmp.Compare(a.Cost, b.Cost) })
	return slices.IndexFunc(s.tried, func(t trial) bool { return t.Cost <= cheapest.Cost+tie })
}

// A gap between trials is known by the index of the one that ends it.
const noGap = 0

func (s *search) widthOf(gap int) float64 { return width(&s.tried[gap-1], &s.tried[gap]) }

// mostPromising returns the gap that may hide the lowest cost, or noGap if none can beat the best by much.
func (s *search) mostPromising() int {
	const (
		worthwhile   = 1e-5
		finestForTie = 5 * finest
	)
	best := s.best()
	lowest := s.tried[best].Cost - worthwhile

	promising := noGap
	for gap := 1; gap < len(s.tried); gap++ {
		if s.widthOf(gap) <= finest {
			continue
		}
		if floor := s.floor(gap); floor < lowest {
			promising = gap
			lowest = floor
		}
	}
	if promising != noGap {
		return promising
	}

	smallerMayTie := best > 0 && s.widthOf(best) > finestForTie
	if smallerMayTie {
		return best
	}
	return noGap
}

// floor estimates the least cost in a gap.
func (s *search) floor(gap int) float64 {
	a, b := &s.tried[gap-1], &s.tried[gap]

	// The peak is taken to be no lower than at the gap's ends.
	bound := s.Psi * min(a.B, b.B)
	if mayChangePeak(a, b) {
		return bound // the cost may jump
	}

	// A parabola that bent four times as much as the points around suggest would sag by this.
	seconds := width(a, b)
	sag := max(0, s.bendAround(gap)*seconds*seconds-math.Abs(a.Cost-b.Cost)/4)
	return max(bound, min(a.Cost, b.Cost)-sag)
}

// mayChangePeak reports whether another summit may take over as the peak between two trials.
func mayChangePeak(a, b *trial) bool {
	const (
		fastestPeak = 4 // seconds that one summit moves, for each second of threshold
		// The second summit is taken to rise by 3% a second at most, from the nearer end of the gap.
		rivalRise      = 0.03 / 2
		finestForRival = 4 * finest
	)
	seconds := width(a, b)
	peakJumps := (b.Peak - a.Peak).Abs().Seconds() > fastestPeak*seconds

	rival := max(a.second.b, b.second.b) * (1 + rivalRise*seconds)
	rivalMayWin := rival > min(a.B, b.B) && seconds > finestForRival
	return peakJumps || rivalMayWin
}

// bendAround is the larger second divided difference of the cost at the two ends of a gap.
func (s *search) bendAround(gap int) float64 {
	// The first and last trials have only one neighbour.
	first := max(1, gap-1)
	last := min(gap, len(s.tried)-2)

	bend := 0.0
	for i := first; i <= last; i++ {
		left, middle, right := &s.tried[i-1], &s.tried[i], &s.tried[i+1]
		before, after := width(left, middle), width(middle, right)
		slopeBefore := (middle.Cost - left.Cost) / before
		slopeAfter := (right.Cost - middle.Cost) / after
		bend = max(bend, math.Abs(slopeAfter-slopeBefore)/(before+after))
	}
	return bend
}
