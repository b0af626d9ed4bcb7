package roam

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// An offer is a name that could be fetched.
type offer struct {
	wire  []byte        // from a digest, and decoded only if it is fetched
	name  ndncache.Name // or from a request that missed
	id    id
	worth float32
}

func (o *offer) decode() (ndncache.Name, error) {
	if o.wire == nil {
		return o.name, nil
	}
	return ndncache.DecodeName(o.wire)
}

// fetch asks for the best offers: enough to fill the store or, once it is full, a few that are well worth a victim.
func (r *roam) fetch(now ndncache.Time, from ndncache.NodeID, fetcher ndncache.Fetcher) {
	const (
		belowAnyWorth = -1
		margin        = 1.5 // over the victim's worth
		whenFull      = 2   // fetches
	)
	bar := float32(belowAnyWorth)
	if r.room() <= 0 {
		victim := r.Victim(now)
		if victim == nil {
			return
		}
		bar = margin * r.worthHeld(victim.Slot())
	}

	wanted := r.offersAbove(bar)
	most := max(r.room(), whenFull)
	for _, o := range wanted[:min(len(wanted), most)] {
		if name, err := o.decode(); err == nil {
			fetcher.Fetch(from, name)
		}
	}
}

// offersAbove returns the offers of more than some worth that are not stored, each once and the best first.
// It takes the space of r.offers.
func (r *roam) offersAbove(bar float32) []offer {
	wanted := r.offers[:0]
	for _, o := range r.offers {
		if r.has.Get(o.id) != nil {
			continue
		}
		o.worth = r.worth(o.id)
		if o.worth > bar {
			wanted = append(wanted, o)
		}
	}

	slices.SortFunc(wanted, func(a, b offer) int {
		return cmp.Or(cmp.Compare(b.worth, a.worth), cmp.Compare(a.id, b.id))
	})
	return slices.CompactFunc(wanted, func(a, b offer) bool { return a.id == b.id })
}
