package tune

import (
	"slices"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/progress"
)

// A pace shows how far a whole search has got, by its runs.
type pace struct {
	done, expected float64
	show           func(share float64)
}

// round returns the show of the next so many runs. A search that takes more than expected stays short of its end.
func (p *pace) round(runs int) func(share float64) {
	const nearlyDone = 0.99
	before := p.done
	p.done += float64(runs)
	return progress.Part(p.show, min(nearlyDone, before/p.expected), min(nearlyDone, p.done/p.expected))
}

// expectedRuns is about how many it takes to search and to confirm.
func (s *Search) expectedRuns(candidates []string, first, second Sample) float64 {
	const (
		// Which pairs are crossed and which settings tried depends on the results.
		crossedAndTuned = 20
		mostConfirmed   = 4
	)
	searched := len(ndnroam.Admitters()) + len(ndnroam.Evictors()) + len(s.Whole) + crossedAndTuned
	confirmed := mostConfirmed
	if len(candidates) > 0 {
		searched = len(candidates) + s.countVariants(candidates)
		confirmed = min(len(candidates)+1, mostConfirmed)
	}
	return float64(searched*len(first.Seeds) + confirmed*len(second.Seeds))
}

func (s *Search) countVariants(specs []string) (count int) {
	for _, part := range slices.Concat(ndnroam.Admitters(), ndnroam.Evictors(), s.Whole) {
		for _, setting := range part.Settings {
			for _, spec := range specs {
				count += len(s.variants(spec, part.Name, setting))
			}
		}
	}
	return count
}
