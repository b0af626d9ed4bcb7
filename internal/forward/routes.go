package forward

import "github.com/ndnroam/ndnroam/ndncache"

const maxRoutes = 1024

// A route is the way by which a producer's own Data last came. It is kept
// under the name without its last component, in a self-learned FIB.
type route struct {
	face  Face
	hops  uint8
	until ndncache.Time
}

func (f *Forwarder[V, B]) learnedRoute(now ndncache.Time, name ndncache.Name) (to Face, found bool) {
	known := f.routes.Get(name.Parent())
	if known == nil || known.until <= now {
		return Face{}, false
	}
	return known.face, true
}

// learnRoute trusts only Data from its producer: a store that has one name
// says little about the next.
func (f *Forwarder[V, B]) learnRoute(now ndncache.Time, entry *pitEntry[B], from Face, data *ndncache.Data) {
	if !data.Original || !entry.hadChoice {
		return
	}
	if f.RouteLifetime == 0 || from.Kind == Cellular {
		return
	}
	known := f.routes.Put(data.Name.Parent())
	knownIsBetter := now < known.until && known.face != from && known.hops < data.Hops
	if !knownIsBetter {
		*known = route{face: from, hops: data.Hops, until: now.Add(f.RouteLifetime)}
	}
}

// forgetRoute drops the route that an entry went by, unless another has replaced it.
func (f *Forwarder[V, B]) forgetRoute(entry *pitEntry[B]) {
	prefix := entry.asked.Name.Parent()
	if known := f.routes.Get(prefix); known != nil && known.face == entry.upstream {
		f.routes.Delete(prefix)
	}
	entry.routed = false
}
