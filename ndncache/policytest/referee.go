package policytest

import "github.com/ndnroam/ndnroam/ndncache"

// A referee questions the evictor before each lookup. It joins the policy as
// an estimator, so the evictor itself is not wrapped and keeps its optional methods.
type referee struct {
	evictor ndncache.Evictor
	driver  *driver
}

func (r *referee) Estimate(ndncache.Time, ndncache.Name) float64 { return 0 }

func (r *referee) Observe(e ndncache.Event) {
	r.driver.note(uint64(e.Kind), e.Name.Fingerprint())
	if e.Kind != ndncache.Miss {
		return
	}
	victim, evictable, held := r.evictor.Victim(e.Now), false, false
	for entry := range r.driver.cache.All() {
		evictable = evictable || !entry.Pinned()
		held = held || entry == victim && !entry.Pinned()
	}
	switch {
	case victim == nil && evictable:
		panic(violation("Victim returns nil while the evictor holds entries"))
	case victim != nil && !held:
		panic(violation("Victim names an entry that was removed"))
	case r.evictor.Victim(e.Now) != victim:
		panic(violation("Victim names another entry when asked again; it must remove nothing"))
	}
}
