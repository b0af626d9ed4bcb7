package forward

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

const maxRoutes = 1024

// A route is the way by which a producer's own Data last came. It is kept
// under the name without its last component, in a self-learned FIB.
type route struct {
	face  Face
	hops  uint8
	until ndncache.Time
}

// learnedRoute is for an Interest that came by a face. One lucky frame may have taught the route, or its
// link may have weakened since. It is then only a last resort, for a node with no neighbour to flood to.
func (f *Forwarder[V, B]) learnedRoute(now ndncache.Time, from Face, name ndncache.Name) (to Face, found bool) {
	known := f.routes.Get(name.Parent())
	if known == nil || known.until <= now {
		return Face{}, false
	}
	if f.isSteady(now, known.face) {
		return known.face, true
	}
	f.choices = f.Neighbours(now, f.choices[:0])
	hasOtherWay := slices.ContainsFunc(f.choices, func(neighbour Face) bool { return neighbour != from })
	return known.face, !hasOtherWay
}

func (f *Forwarder[V, B]) isSteady(now ndncache.Time, face Face) bool {
	return f.IsSteady == nil || f.IsSteady(now, face)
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
	learned := route{face: from, hops: data.Hops, until: now.Add(f.RouteLifetime)}
	if known.until <= now || known.face == from || !f.isBetter(now, *known, learned) {
		*known = learned
	}
}

// isBetter puts a steady link before a weak one, and only then fewer hops before more.
func (f *Forwarder[V, B]) isBetter(now ndncache.Time, one, other route) bool {
	if isSteady := f.isSteady(now, one.face); isSteady != f.isSteady(now, other.face) {
		return isSteady
	}
	return one.hops < other.hops
}

// forgetRoute drops the route that an entry went by, unless another has replaced it.
func (f *Forwarder[V, B]) forgetRoute(entry *pitEntry[B]) {
	prefix := entry.asked.Name.Parent()
	if known := f.routes.Get(prefix); known != nil && known.face == entry.upstream {
		f.routes.Delete(prefix)
	}
	entry.routed = false
}
