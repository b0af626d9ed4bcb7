// Package roam is this module's own policy. It keeps, and fetches from the nodes
// that it meets, what would most often be the only copy in reach.
//
// A name's worth is (own demand + neighbours' demand) × the chance that no
// neighbour has it, over the time that the node spends away from stations. Nodes
// learn all three from digests, which list the sender's latest requests and what
// it holds. So a node's neighbours can tell what it has asked for.
//
// Most of the gain comes from fetching, which takes airtime and needs a forwarder
// whose Sender is a [ndncache.Fetcher]. Without one, or without the Neighbours
// sensor, roam only chooses among what passes by. It uses no tags.
package roam

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A node looks around about once a period.
const period = 4 * time.Second

// New returns the policy, which needs no settings. It is an [ndncache.Builder].
func New(node ndncache.Node) (ndncache.Policy, error) {
	r := &roam{
		node:   node,
		ledger: newLedger(node.Slots()),
		own:    newOwnForecast(),
		others: newOthersForecast(),
		cutOff: node.Mobile,
		store:  newStore(),
		gossip: newGossip(),
		rand:   node.Rand("roam"),
	}
	return ndncache.Policy{Admitter: r, Evictor: r, Coordinator: r}, nil
}

type roam struct {
	node        ndncache.Node
	ledger      ledger
	own, others forecast
	// company is the share of the time that is spent away from stations with 0, 1, 2 and more neighbours.
	company [8]float32
	// cutOff is set if the node moves or has had a request fail, and so has reason to fetch.
	cutOff bool

	store
	gossip
	rand *rand.Rand
}

// worth is in proportion to the rate of the requests that only this node's copy would satisfy.
func (r *roam) worth(name id) float32 {
	const (
		// A neighbour has other neighbours too, so its requests count for less.
		forOthers = 0.2
		// A node that is always beside a station still does best to keep what is popular.
		always = 1e-3
	)
	rec := r.ledger.find(name)
	oneLacks := 1 - r.ledger.share(rec, held)

	// Over the time in which this would be the only copy, the node itself and its neighbours may ask for it.
	ownTime := float32(always)
	othersTime := float32(0)
	allLack := float32(1)
	for neighbours, share := range &r.company {
		onlyCopy := share * allLack
		ownTime += onlyCopy
		othersTime += onlyCopy * float32(neighbours)
		allLack *= oneLacks
	}

	ownDemand := r.own.chance(&r.ledger, rec)
	othersDemand := r.others.chance(&r.ledger, rec)
	return ownTime*ownDemand + forOthers*othersTime*othersDemand
}

func (r *roam) Observe(e ndncache.Event) {
	switch {
	case e.Kind == ndncache.Inserted:
		r.count++
		r.bytes += e.Entry.Size()
	case e.Kind.Removes():
		r.count--
		r.bytes -= e.Entry.Size()
	case e.Kind == ndncache.Expired:
		if e.Interest.Hops == 0 {
			r.cutOff = true
		}
	case e.Kind.Asks():
		r.countRequest(&e)
	}
}

// countRequest adds a request to the demand, and keeps it for the next digest.
func (r *roam) countRequest(e *ndncache.Event) {
	if e.Interest.Retry || r.node.Capacity == 0 {
		return
	}
	own := e.Interest.Hops == 0
	if !own && r.node.Consumer {
		return // a consumer hears of these in digests, along with those that hit
	}

	name := idOf(e.Name.Fingerprint())
	if own {
		r.own.count(&r.ledger, name)
	} else {
		r.others.count(&r.ledger, name)
	}
	r.drifted = true

	r.requests.add(name)
	if own && e.Kind == ndncache.Miss {
		r.missed.add(offer{name: e.Name, id: name})
	}
}

// Tick looks around, and sends a digest if there is reason to.
func (r *roam) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	if r.node.Sensors.Neighbours == nil || r.node.Capacity == 0 {
		return ndncache.Never
	}
	r.neighbours = r.node.Sensors.Neighbours(now, r.neighbours[:0])
	r.updateCompany()
	r.sendDigestIfDue(now, out)

	jitter := time.Duration(r.rand.Int64N(int64(period)))
	return now.Add(period/2 + jitter)
}

// updateCompany adds the present neighbours to the moving averages.
func (r *roam) updateCompany() {
	const step = 0.02
	for neighbours := range r.company {
		r.company[neighbours] *= 1 - step
	}
	besideStation := slices.Contains(r.neighbours, r.station)
	if !besideStation {
		neighbours := min(len(r.neighbours), len(r.company)-1)
		r.company[neighbours] += step
	}
}
