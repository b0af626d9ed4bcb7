package studies

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/stats"
)

// A runs holds the outcomes of one experiment, for each policy and seed. Each is played once.
type runs[T any] struct {
	lab   *lab
	name  string
	seeds int
	play  func(e entrant, seed uint64) T
	done  map[entrant][]T
}

func newRuns[T any](l *lab, name string, seeds int, play func(e entrant, seed uint64) T) *runs[T] {
	return &runs[T]{lab: l, name: name, seeds: seeds, play: play, done: map[entrant][]T{}}
}

// prepare plays several policies at once, which keeps more cores busy than one at a time would.
func (r *runs[T]) prepare(specs ...string) {
	entrants := make([]entrant, len(specs))
	for i, spec := range specs {
		entrants[i] = entrant{spec: spec}
	}
	r.playMissing(entrants...)
}

func (r *runs[T]) playMissing(entrants ...entrant) {
	missing := slices.DeleteFunc(entrants, func(e entrant) bool { return r.done[e] != nil })
	if len(missing) == 0 || r.seeds == 0 {
		return
	}
	outcomes := each(r.lab, r.name, len(missing)*r.seeds, func(job int) T {
		return r.play(missing[job/r.seeds], seedAt(job%r.seeds))
	})
	for i, e := range missing {
		r.done[e] = outcomes[i*r.seeds : (i+1)*r.seeds]
	}
}

// outcomes returns those of a SPEC, by seed. The control may be nil.
func (r *runs[T]) outcomes(spec string, c *control) []T {
	e := entrantFor(spec, c)
	r.playMissing(e)
	return r.done[e]
}

func (r *runs[T]) measure(spec string, of func(*T) float64) measure {
	return func(c *control) []float64 { return stats.Each(r.outcomes(spec, c), of) }
}

// seedAt is the seed of a run, since those count from 1.
func seedAt(index int) uint64 { return uint64(index + 1) }
