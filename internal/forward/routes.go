package forward

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

const maxRoutes = 1024

// A route is the way by which Data last came, in a self-learned FIB. It is
// kept under the name without its last component, which for a segment is its object.
type route struct {
	face  Face
	hops  uint8
	until ndncache.Time
	// doubtAt is when a route to an object is next passed over, and is otherwise Never.
	doubtAt ndncache.Time
	// isSource is set if the neighbour has offered the whole object. No other replaces it until it fails.
	isSource bool
}

// doubtEvery is how often one Interest is flooded while an object comes from beyond the neighbours.
// Data keeps a route alive, so a long download would never learn that a copy has come nearer.
const doubtEvery = 2 * time.Second

func (f *Forwarder[V, B]) routeBy(now ndncache.Time, from Face, data *ndncache.Data) route {
	way := route{face: from, hops: data.Hops, until: now.Add(f.RouteLifetime), doubtAt: ndncache.Never}
	if data.Segments > 1 && data.Hops > 1 && from.isRadio() {
		way.doubtAt = now.Add(doubtEvery)
	}
	return way
}

// producerOfObject returns the prefix that a segment shares with the other objects of its producer.
func (s *Settings) producerOfObject(name ndncache.Name) (prefix ndncache.Name, isSegment bool) {
	if !s.Objects {
		return name, false
	}
	object, _, isSegment := name.CutSegment()
	if !isSegment {
		return name, false
	}
	unversioned, _, _ := object.CutVersion()
	return unversioned.Parent(), true
}

// learnedRoute prefers whoever had the last of an object to its producer.
func (f *Forwarder[V, B]) learnedRoute(now ndncache.Time, name ndncache.Name) (to Face, found bool) {
	if known := f.routes.Get(name.Parent()); known.holdsAt(now) {
		if now >= known.doubtAt {
			known.doubtAt = now.Add(doubtEvery)
			return Face{}, false
		}
		return known.face, true
	}
	if prefix, isSegment := f.producerOfObject(name); isSegment {
		if known := f.routes.Get(prefix); known.holdsAt(now) {
			return known.face, true
		}
	}
	return Face{}, false
}

func (r *route) holdsAt(now ndncache.Time) bool { return r != nil && now < r.until }

// learnRoute trusts a producer for all that it produces. A store that has one name says
// little about the next, but one that has a segment is likely to have the rest of its object.
func (f *Forwarder[V, B]) learnRoute(now ndncache.Time, entry *pitEntry[B], from Face, data *ndncache.Data) {
	if !entry.hadChoice || f.RouteLifetime == 0 || from.Kind == Cellular {
		return
	}
	way := f.routeBy(now, from, data)
	if data.Original || data.Segments > 1 {
		f.offerRoute(now, data.Name.Parent(), way)
	}
	if !data.Original || data.Segments == 0 {
		return
	}
	if prefix, isSegment := f.producerOfObject(data.Name); isSegment {
		f.offerRoute(now, prefix, way)
	}
}

// shortenRoute takes a segment that came second. If it came by fewer hops, the rest of the object goes its way.
func (f *Forwarder[V, B]) shortenRoute(now ndncache.Time, from Face, data *ndncache.Data) {
	if data.Segments < 2 || !from.isRadio() {
		return
	}
	if known := f.routes.Get(data.Name.Parent()); known != nil && !known.isSource && data.Hops < known.hops {
		*known = f.routeBy(now, from, data)
	}
}

func (f *Forwarder[V, B]) offerRoute(now ndncache.Time, prefix ndncache.Name, offered route) {
	known := f.routes.Put(prefix)
	isSameWay := known.holdsAt(now) && known.face == offered.face
	knownIsBetter := known.holdsAt(now) && !isSameWay && (known.isSource || known.hops < offered.hops)
	switch {
	case knownIsBetter:
	case isSameWay && known.isSource:
		known.until = offered.until
	case isSameWay && offered.doubtAt != ndncache.Never:
		offered.doubtAt = min(offered.doubtAt, known.doubtAt)
		if hasRunOut := offered.hops > known.hops; hasRunOut {
			offered.doubtAt = now
		}
		*known = offered
	default:
		*known = offered
	}
}

// learnSource takes a neighbour that has offered a whole object, unless another has already.
func (f *Forwarder[V, B]) learnSource(now ndncache.Time, from Face, object ndncache.Name) {
	if f.RouteLifetime == 0 {
		return
	}
	if known := f.routes.Put(object); !known.holdsAt(now) || !known.isSource {
		*known = route{face: from, hops: 1, until: now.Add(f.RouteLifetime), doubtAt: ndncache.Never, isSource: true}
	}
}

// forgetRoute drops the routes that an entry went by, unless others have replaced them.
func (f *Forwarder[V, B]) forgetRoute(entry *pitEntry[B]) {
	f.dropRoute(entry.asked.Name.Parent(), entry.upstream)
	if prefix, isSegment := f.producerOfObject(entry.asked.Name); isSegment {
		f.dropRoute(prefix, entry.upstream)
	}
	entry.routed = false
}

func (f *Forwarder[V, B]) dropRoute(prefix ndncache.Name, failed Face) {
	if known := f.routes.Get(prefix); known != nil && known.face == failed {
		f.routes.Delete(prefix)
	}
}
