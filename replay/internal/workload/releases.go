package workload

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Releases say when the items of a class come out.
type Releases struct {
	// First is when they all do. A Share of them then get a new version once in Every, if that is not 0.
	First ndncache.Time
	Every time.Duration
	Share float64
	// End is the end of the replay, after which no version is needed.
	End ndncache.Time
}

// A schedule is when one item gets new versions. With an every of 0 it gets none.
type schedule struct {
	first, second ndncache.Time
	every         time.Duration
}

// phases is the number of times in a period at which an item may change. They are
// spread, so that any window sees its share, and few, since the ceiling follows each through the city.
const phases = 60

func (r *Releases) of(label string) schedule {
	if r.Every == 0 {
		return schedule{}
	}
	random := Stream(0, "versions/"+label, 0)
	if random.Float64() >= r.Share {
		return schedule{}
	}
	phase := r.Every / phases * time.Duration(1+random.IntN(phases))
	return schedule{first: r.First, second: r.First.Add(phase), every: r.Every}
}

// versionAt counts from 0.
func (s *schedule) versionAt(at ndncache.Time) int64 {
	if s.every == 0 || at < s.second {
		return 0
	}
	return 1 + int64(at.Sub(s.second)/s.every)
}

func (s *schedule) releaseOf(version int64) ndncache.Time {
	if version == 0 {
		return s.first
	}
	return s.second.Add(time.Duration(version-1) * s.every)
}
