package exchange

import (
	"errors"
	"math"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// Settings are those of [New].
type Settings struct {
	// Accept "always" is the altruistic baseline, "myopic" accepts only what
	// gains in this slot, and "never" neither asks nor helps.
	Accept  string  `key:"accept" default:"bargain" oneof:"bargain,always,myopic,never" help:"when a relay takes a request that it can support"`
	Literal bool    `key:"literal" default:"false" help:"pick among requests as equation 9 is printed, which takes a lone one every time"`
	Memory  float64 `key:"memory" default:"0.998" min:"0.001" max:"1" help:"weight of the old estimates at each slot"`
}

// New returns the policy. Its Coordinator is a [ndncache.Trader], and idle on a
// node without the Uplink sensor. Its store keeps everything, by LRU.
//
// Early in each slot a node in outage broadcasts a request. Each relay that can
// support some picks one and makes an offer, and the source accepts one offer
// at random. A lost message means no deal in that slot. Each node counts the
// supportable requests of its 32 latest partners and its gain from them, and
// sends those figures with its own requests, so that a relay has both sides of the bargain.
func New(node ndncache.Node, s Settings) (ndncache.Policy, error) {
	if err := settings.Complete(&s); err != nil {
		return ndncache.Policy{}, err
	}
	policy := ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.LRU()}
	uplink := node.Sensors.Uplink
	if uplink == nil || s.Accept == "never" {
		return policy, nil
	}

	link, err := NewLink(*uplink)
	if err != nil {
		return ndncache.Policy{}, err
	}
	if uplink.Slot <= 0 || uplink.Gain == nil {
		return ndncache.Policy{}, errors.New("an uplink needs a slot above 0 and a Gain function")
	}

	policy.Coordinator = &trader{
		Settings: s,
		id:       node.ID,
		link:     link,
		uplink:   uplink,
		rand:     node.Rand("exchange"),
		partners: ndncache.NewTable[ndncache.NodeID, history](mostPartners),
		slot:     math.MaxUint64, // none yet
	}
	return policy, nil
}
