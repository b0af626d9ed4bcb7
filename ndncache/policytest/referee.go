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
	if e.Kind == ndncache.Miss {
		r.checkVictim(e.Now)
	}
}

func (r *referee) checkVictim(now ndncache.Time) {
	victim := r.evictor.Victim(now)
	var anyEvictable, victimIsEvictable bool
	for entry := range r.driver.cache.All() {
		if entry.Pinned() {
			continue
		}
		anyEvictable = true
		if entry == victim {
			victimIsEvictable = true
		}
	}

	switch {
	case victim == nil && anyEvictable:
		panic(violation("Victim returns nil while the evictor holds entries"))
	case victim != nil && !victimIsEvictable:
		panic(violation("Victim names an entry that was removed"))
	case r.evictor.Victim(now) != victim:
		panic(violation("Victim names another entry when asked again; it must remove nothing"))
	}
}
