package estimators

import (
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// LifetimeSettings are the settings of [Lifetime].
type LifetimeSettings struct {
	Initial time.Duration `key:"initial" default:"10m" min:"1ms" help:"the least lifetime of a store that has never evicted"`
	Memory  float64       `key:"memory" default:"0.9" min:"0.001" max:"0.9999" help:"weight of the old lifetime at each eviction"`
}

// Lifetime estimates the seconds from caching to eviction in the node's store,
// as a moving average over its evictions. Before the first, it is Initial or
// the time since the first insertion, whichever is longer.
//
// Source: Shinkuma, Jain and Yates, "Network caching strategies for
// intermittently connected mobile users", PIMRC 2009.
func Lifetime(s LifetimeSettings) (ndncache.Estimator, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	return &lifetime{LifetimeSettings: s, firstInsertion: ndncache.Never}, nil
}

type lifetime struct {
	LifetimeSettings
	inserted       ndncache.PerEntry[ndncache.Time]
	firstInsertion ndncache.Time
	// The moving average is sum/weight.
	sum, weight float64
}

func (l *lifetime) Observe(e ndncache.Event) {
	switch e.Kind {
	case ndncache.Inserted:
		*l.inserted.At(e.Entry) = e.Now
		l.firstInsertion = min(l.firstInsertion, e.Now)
	case ndncache.Evicted:
		stayed := e.Now.Sub(*l.inserted.At(e.Entry))
		l.sum = l.Memory*l.sum + stayed.Seconds()
		l.weight = l.Memory*l.weight + 1
	}
}

func (l *lifetime) Estimate(now ndncache.Time, _ ndncache.Name) float64 {
	if l.weight == 0 {
		return max(l.Initial, now.Sub(l.firstInsertion)).Seconds()
	}
	return max(0, l.sum/l.weight)
}
