package admission

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/tags"
	"github.com/ndnroam/ndnroam/ndncache"
)

// freshness is the share of its freshness period that content has left: 1 for
// content without a period or from the future, 0 or less for obsolete content
// (Leira et al. 2022, equation 3).
func freshness(now, produced ndncache.Time, period time.Duration) float64 {
	if period <= 0 || produced >= now {
		return 1
	}
	return 1 - float64(now.Sub(produced))/float64(period)
}

// productionTime reads the tag, in milliseconds. Data without it counts as new.
func productionTime(now ndncache.Time, data *ndncache.Data) ndncache.Time {
	const tick, most = int64(time.Millisecond), math.MaxInt64 / int64(time.Millisecond)
	if value, ok := data.Tags.Get(tags.Produced); ok {
		return ndncache.Time(max(-most, min(int64(value), most)) * tick)
	}
	return now
}

// productionTimes carries production times from arriving Data, through the
// store, to the Data that leaves.
type productionTimes struct {
	produced ndncache.PerEntry[ndncache.Time]
}

func (p *productionTimes) observe(e ndncache.Event) {
	switch {
	case e.Kind == ndncache.Inserted:
		*p.produced.At(e.Entry) = productionTime(e.Now, e.Data)
	case e.Kind == ndncache.Arrived && e.Entry != nil:
		at := p.produced.At(e.Entry)
		*at = max(*at, productionTime(e.Now, e.Data))
	}
}

// tag stamps Data that this node answers with, if its age matters.
func (p *productionTimes) tag(now ndncache.Time, data *ndncache.Data, entry *ndncache.Entry) {
	if data.Hops > 0 || data.Freshness <= 0 {
		return
	}
	if entry != nil {
		now = *p.produced.At(entry)
	}
	data.Tags.Set(tags.Produced, uint64(now/ndncache.Time(time.Millisecond)))
}
