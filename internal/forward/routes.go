package forward

import "github.com/ndnroam/ndnroam/ndncache"

const maxRoutes = 1024

// A route is the way by which Data last came, in a self-learned FIB. It is
// kept under the name without its last component, which for a segment is its object.
type route struct {
	face  Face
	hops  uint8
	until ndncache.Time
}

// producerOfObject returns the prefix that a segment shares with the other objects of its producer.
func producerOfObject(name ndncache.Name) (prefix ndncache.Name, isSegment bool) {
	object, _, isSegment := name.CutSegment()
	if !isSegment {
		return name, false
	}
	unversioned, _, _ := object.CutVersion()
	return unversioned.Parent(), true
}

// learnedRoute prefers whoever had the last of an object to its producer.
func (f *Forwarder[V, B]) learnedRoute(now ndncache.Time, name ndncache.Name) (to Face, found bool) {
	if to, found := f.routeUnder(now, name.Parent()); found {
		return to, true
	}
	if prefix, isSegment := producerOfObject(name); isSegment {
		return f.routeUnder(now, prefix)
	}
	return Face{}, false
}

func (f *Forwarder[V, B]) routeUnder(now ndncache.Time, prefix ndncache.Name) (to Face, found bool) {
	known := f.routes.Get(prefix)
	if known == nil || known.until <= now {
		return Face{}, false
	}
	return known.face, true
}

// learnRoute trusts a producer for all that it produces. A store that has one name says
// little about the next, but one that has a segment is likely to have the rest of its object.
func (f *Forwarder[V, B]) learnRoute(now ndncache.Time, entry *pitEntry[B], from Face, data *ndncache.Data) {
	if !entry.hadChoice || f.RouteLifetime == 0 || from.Kind == Cellular {
		return
	}
	way := route{face: from, hops: data.Hops, until: now.Add(f.RouteLifetime)}
	if data.Original || data.Segments > 1 {
		f.offerRoute(now, data.Name.Parent(), way)
	}
	if !data.Original || data.Segments == 0 {
		return
	}
	if prefix, isSegment := producerOfObject(data.Name); isSegment {
		f.offerRoute(now, prefix, way)
	}
}

func (f *Forwarder[V, B]) offerRoute(now ndncache.Time, prefix ndncache.Name, offered route) {
	known := f.routes.Put(prefix)
	knownIsBetter := now < known.until && known.face != offered.face && known.hops < offered.hops
	if !knownIsBetter {
		*known = offered
	}
}

// forgetRoute drops the routes that an entry went by, unless others have replaced them.
func (f *Forwarder[V, B]) forgetRoute(entry *pitEntry[B]) {
	f.dropRoute(entry.asked.Name.Parent(), entry.upstream)
	if prefix, isSegment := producerOfObject(entry.asked.Name); isSegment {
		f.dropRoute(prefix, entry.upstream)
	}
	entry.routed = false
}

func (f *Forwarder[V, B]) dropRoute(prefix ndncache.Name, failed Face) {
	if known := f.routes.Get(prefix); known != nil && known.face == failed {
		f.routes.Delete(prefix)
	}
}
