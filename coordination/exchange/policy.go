package exchange

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/control"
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
	policy, u := ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.LRU()}, node.Sensors.Uplink
	if u == nil || s.Accept == "never" {
		return policy, nil
	}
	link, err := NewLink(*u)
	if err == nil && (u.Slot <= 0 || u.Gain == nil) {
		err = errors.New("an uplink needs a slot above 0 and a Gain function")
	}
	policy.Coordinator = &trader{
		Settings: s, id: node.ID, link: link, uplink: u, rand: node.Rand("exchange"), slot: math.MaxUint64,
		partners: ndncache.NewTable[ndncache.NodeID, history](mostPartners),
	}
	return policy, err
}

const (
	mostPartners = 32
	mostBids     = 64
)

// A history holds the fading sums of one partner's supportable requests, and of this node's gain from them.
type history struct {
	asks, gain float64
	slot       uint64
}

func (h *history) side(slot uint64, memory float64) Side {
	keep := math.Pow(memory, float64(slot-min(slot, h.slot)))
	h.asks, h.gain, h.slot = keep*h.asks, keep*h.gain, slot
	// The bargain needs only the ratio of the two chances, so a count serves for one.
	return Side{h.asks, ndncache.Mbps(h.gain / cmp.Or(h.asks, 1))}
}

type trader struct {
	Settings
	id       ndncache.NodeID
	link     *Link
	uplink   *ndncache.Uplink
	rand     *rand.Rand
	partners *ndncache.Table[ndncache.NodeID, history]
	message  control.Writer

	// The rest is of the present slot.
	slot   uint64
	step   int
	jitter float64
	asking bool
	// bids are the offers that a source has, or the requests that a relay has and its chances of taking them.
	bids    []ndncache.Deal
	chances []float64
	deal    ndncache.Deal
	offered bool
	agreed  bool
}

func (t *trader) enter(now ndncache.Time) (start ndncache.Time) {
	slot, start := control.SlotOf(now, t.uplink.Slot)
	if slot != t.slot {
		t.slot, t.step, t.jitter, t.bids, t.chances = slot, 0, t.rand.Float64(), t.bids[:0], t.chances[:0]
		t.asking, t.offered, t.agreed = t.link.InOutage(t.uplink.Gain(now, ndncache.NearestStation)), false, false
	}
	return start
}

func (t *trader) Deal(now ndncache.Time) (ndncache.Deal, bool) {
	slot, _ := control.SlotOf(now, t.uplink.Slot)
	return t.deal, t.agreed && slot == t.slot
}

// Tick requests in the first fifth of a slot, offers from 30 to 50% and accepts from 60 to 80%.
func (t *trader) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	start := t.enter(now)
	for ; t.step < 3; t.step++ {
		if t.asking == (t.step == 1) {
			continue
		}
		at := start.Add(time.Duration((0.3*float64(t.step) + 0.2*t.jitter) * float64(t.uplink.Slot)))
		switch {
		case now < at:
			return at
		case t.step == 0:
			t.request(out)
		case t.step == 1:
			if i := Pick(t.chances, t.Literal, t.rand); i >= 0 {
				t.deal, t.offered = t.bids[i], true
				t.send(out, t.deal.Source, t.begin(control.Offer).Float(float64(t.deal.Lent)))
			}
		case len(t.bids) > 0:
			t.deal, t.agreed = t.bids[t.rand.IntN(len(t.bids))], true
			t.send(out, t.deal.Relay, t.begin(control.Accept))
		}
	}
	return start.Add(t.uplink.Slot)
}

func (t *trader) begin(kind control.Kind) control.Writer {
	return control.NewWriter(t.message, kind).Uint(t.slot)
}

func (t *trader) send(out ndncache.Sender, to ndncache.NodeID, message control.Writer) {
	t.message = message
	out.Send(to, message)
}

func (t *trader) request(out ndncache.Sender) {
	w := t.begin(control.Request).Uint(uint64(t.partners.Len()))
	for partner, h := range t.partners.All() {
		// A relay loses the minimum rate at most, so with that added the gain is not negative.
		side := h.side(t.slot, t.Memory)
		w = w.Uint(uint64(partner)).Float(side.Chance).Float(max(0, float64(side.Gain+t.uplink.MinRate)))
	}
	t.send(out, ndncache.Everyone, w)
}

func (t *trader) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	kind := control.KindOf(message)
	r := control.NewReader(message, kind)
	slot, mine, lent := r.Uint(math.MaxUint64), Side{}, ndncache.MHz(0)
	switch kind {
	case control.Request:
		for range r.Count(mostPartners) {
			if partner, side := r.Node(), (Side{r.Float(), ndncache.Mbps(r.Float()) - t.uplink.MinRate}); partner == t.id {
				mine = side
			}
		}
	case control.Offer:
		lent = ndncache.MHz(r.Float())
	default:
		r.Require(kind == control.Accept)
	}
	if err := r.End(); err != nil {
		return err
	}
	t.enter(now)
	repeated := slices.ContainsFunc(t.bids, func(d ndncache.Deal) bool { return d.Source == from || d.Relay == from })
	switch {
	case slot != t.slot:
	case kind == control.Accept:
		t.agreed = t.agreed || t.offered && from == t.deal.Source
	case repeated || len(t.bids) == mostBids:
	case kind == control.Request && !t.asking:
		t.consider(now, from, mine)
	case kind == control.Offer && t.asking && t.uplink.Rate(t.uplink.Bandwidth-lent, t.uplink.Gain(now, from)) >= t.uplink.MinRate*(1-1e-6):
		t.bids = append(t.bids, ndncache.Deal{Source: t.id, Relay: from, Lent: lent})
	}
	return nil
}

// consider notes a request if it is supportable. Mine is what its source has seen of this node's requests.
func (t *trader) consider(now ndncache.Time, source ndncache.NodeID, mine Side) {
	terms, supportable := t.link.Exchange(t.uplink.Gain(now, source), t.uplink.Gain(now, ndncache.NearestStation))
	if !supportable {
		return
	}
	chance := 1.0
	if t.Accept == "bargain" {
		h := t.partners.Put(source)
		h.side(t.slot, t.Memory)
		h.asks, h.gain = h.asks+1, h.gain+float64(terms.RelayGain)
		chance, _ = Bargain(h.side(t.slot, t.Memory), mine, t.uplink.MinRate)
	} else if t.Accept == "myopic" && terms.RelayGain <= 0 {
		chance = 0
	}
	// Both parties must name the amount that the offer will carry.
	t.bids, t.chances = append(t.bids, ndncache.Deal{Source: source, Relay: t.id, Lent: ndncache.MHz(float32(terms.Lent))}), append(t.chances, chance)
}
