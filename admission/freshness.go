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
	const (
		tick      = int64(time.Millisecond)
		mostTicks = math.MaxInt64 / tick
	)
	value, tagged := data.Tags.Get(tags.Produced)
	if !tagged {
		return now
	}
	return ndncache.Time(max(-mostTicks, min(int64(value), mostTicks)) * tick)
}

// productionTimes carries production times from arriving Data, through the
// store, to the Data that leaves.
type productionTimes struct {
	produced ndncache.PerEntry[ndncache.Time]
}

func (p *productionTimes) noteProductionTime(e ndncache.Event) {
	switch {
	case e.Kind == ndncache.Inserted:
		*p.produced.At(e.Entry) = productionTime(e.Now, e.Data)
	case e.Kind == ndncache.Arrived && e.Entry != nil:
		produced := p.produced.At(e.Entry)
		*produced = max(*produced, productionTime(e.Now, e.Data))
	}
}

// tagProductionTime stamps Data that this node answers with, if its age matters.
func (p *productionTimes) tagProductionTime(now ndncache.Time, data *ndncache.Data, entry *ndncache.Entry) {
	if data.Hops > 0 || data.Freshness <= 0 {
		return
	}
	produced := now
	if entry != nil {
		produced = *p.produced.At(entry)
	}
	data.Tags.Set(tags.Produced, uint64(produced/ndncache.Time(time.Millisecond)))
}
