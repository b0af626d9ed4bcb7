package exchange

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	mostPartners = 32
	mostBids     = 64
)

// A step is one of the three messages of a deal, in their order.
type step int

const (
	requestStep step = iota // by a source
	offerStep               // by a relay
	acceptStep              // by the source
	stepCount
)

// A trader is a source in the slots in which it is in outage, and a relay in the others.
type trader struct {
	Settings
	id       ndncache.NodeID
	link     *Link
	uplink   *ndncache.Uplink
	rand     *rand.Rand
	partners *ndncache.Table[ndncache.NodeID, history]
	message  control.Writer

	// The rest is of the present slot.
	slot     uint64
	next     step
	jitter   float64 // from 0 to 1
	isSource bool
	// bids are the offers that a source has, or the requests that a relay has and its chances of taking them.
	bids    []ndncache.Deal
	chances []float64
	deal    ndncache.Deal
	offered bool
	agreed  bool
}

// enterSlot starts afresh if a new slot has begun, and returns the slot's start.
func (t *trader) enterSlot(now ndncache.Time) ndncache.Time {
	slot, start := control.SlotOf(now, t.uplink.Slot)
	if slot == t.slot {
		return start
	}
	t.slot = slot
	t.next = requestStep
	t.jitter = t.rand.Float64()
	t.isSource = t.link.InOutage(t.uplink.Gain(now, ndncache.NearestStation))
	t.bids = t.bids[:0]
	t.chances = t.chances[:0]
	t.offered = false
	t.agreed = false
	return start
}

func (t *trader) Deal(now ndncache.Time) (ndncache.Deal, bool) {
	slot, _ := control.SlotOf(now, t.uplink.Slot)
	return t.deal, t.agreed && slot == t.slot
}

// Tick requests in the first fifth of a slot, offers from 30 to 50% and accepts from 60 to 80%.
func (t *trader) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	const (
		betweenSteps = 0.3
		stepLength   = 0.2
	)
	start := t.enterSlot(now)
	for ; t.next < stepCount; t.next++ {
		forSources := t.next != offerStep
		if forSources != t.isSource {
			continue
		}
		intoSlot := betweenSteps*float64(t.next) + stepLength*t.jitter
		due := start.Add(time.Duration(intoSlot * float64(t.uplink.Slot)))
		if now < due {
			return due
		}

		switch t.next {
		case requestStep:
			t.sendRequest(out)
		case offerStep:
			t.sendOffer(out)
		case acceptStep:
			t.sendAccept(out)
		}
	}
	return start.Add(t.uplink.Slot)
}

// sendRequest adds what this node has seen of each partner's requests.
func (t *trader) sendRequest(out ndncache.Sender) {
	w := t.newMessage(control.Request)
	w = w.Uint(uint64(t.partners.Len()))
	for partner, past := range t.partners.All() {
		past.fadeTo(t.slot, t.Memory)
		side := past.side()
		// A relay loses the minimum rate at most, so with that added the gain is not negative.
		raisedGain := max(0, float64(side.Gain+t.uplink.MinRate))

		w = w.Uint(uint64(partner))
		w = w.Float(side.Chance)
		w = w.Float(raisedGain)
	}
	t.send(out, ndncache.Everyone, w)
}

// readRequest returns what the source has seen of this node's requests.
func (t *trader) readRequest(r *control.Reader) (mine Side) {
	for range r.Count(mostPartners) {
		partner := r.Node()
		chance := r.Float()
		raisedGain := ndncache.Mbps(r.Float())
		if partner == t.id {
			mine = Side{Chance: chance, Gain: raisedGain - t.uplink.MinRate}
		}
	}
	return mine
}

// sendOffer answers the request that the relay picks, if any.
func (t *trader) sendOffer(out ndncache.Sender) {
	picked := Pick(t.chances, t.Literal, t.rand)
	if picked < 0 {
		return
	}
	t.deal = t.bids[picked]
	t.offered = true

	w := t.newMessage(control.Offer)
	w = w.Float(float64(t.deal.Lent))
	t.send(out, t.deal.Source, w)
}

// sendAccept takes one of the offers at random, if there are any.
func (t *trader) sendAccept(out ndncache.Sender) {
	if len(t.bids) == 0 {
		return
	}
	t.deal = t.bids[t.rand.IntN(len(t.bids))]
	t.agreed = true
	t.send(out, t.deal.Relay, t.newMessage(control.Accept))
}

// newMessage starts a message about the present slot.
func (t *trader) newMessage(kind control.Kind) control.Writer {
	return control.NewWriter(t.message, kind).Uint(t.slot)
}

// send keeps the message's space for the next one.
func (t *trader) send(out ndncache.Sender, to ndncache.NodeID, message control.Writer) {
	t.message = message
	out.Send(to, message)
}

func (t *trader) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	kind := control.KindOf(message)
	r := control.NewReader(message, kind)
	slot := r.Uint(math.MaxUint64)
	var mine Side
	var lent ndncache.MHz
	switch kind {
	case control.Request:
		mine = t.readRequest(&r)
	case control.Offer:
		lent = ndncache.MHz(r.Float())
	default:
		r.Require(kind == control.Accept)
	}
	if err := r.End(); err != nil {
		return err
	}

	t.enterSlot(now)
	if slot != t.slot {
		return nil
	}
	switch kind {
	case control.Request:
		t.onRequest(now, from, mine)
	case control.Offer:
		t.onOffer(now, from, lent)
	default:
		t.onAccept(from)
	}
	return nil
}

// takesBidFrom reports whether there is room for a bid, and it is its sender's first.
func (t *trader) takesBidFrom(sender ndncache.NodeID) bool {
	repeated := slices.ContainsFunc(t.bids, func(bid ndncache.Deal) bool {
		return bid.Source == sender || bid.Relay == sender
	})
	return !repeated && len(t.bids) < mostBids
}

// onRequest notes a request if it is supportable. Mine is what its source has seen of this node's requests.
func (t *trader) onRequest(now ndncache.Time, source ndncache.NodeID, mine Side) {
	if t.isSource || !t.takesBidFrom(source) {
		return
	}
	toSource := t.uplink.Gain(now, source)
	toAccessPoint := t.uplink.Gain(now, ndncache.NearestStation)
	terms, supportable := t.link.Exchange(toSource, toAccessPoint)
	if !supportable {
		return
	}

	chance := 1.0
	switch {
	case t.Accept == "bargain":
		past := t.partners.Put(source)
		past.fadeTo(t.slot, t.Memory)
		past.add(terms.RelayGain)
		chance, _ = Bargain(past.side(), mine, t.uplink.MinRate)
	case t.Accept == "myopic" && terms.RelayGain <= 0:
		chance = 0
	}

	// Both parties must name the amount that the offer will carry.
	lent := ndncache.MHz(float32(terms.Lent))
	t.bids = append(t.bids, ndncache.Deal{Source: source, Relay: t.id, Lent: lent})
	t.chances = append(t.chances, chance)
}

// onOffer notes an offer if the band that it leaves carries the minimum rate to the relay.
func (t *trader) onOffer(now ndncache.Time, relay ndncache.NodeID, lent ndncache.MHz) {
	const rounding = 1e-6 // of the amount, which came in single precision
	if !t.isSource || !t.takesBidFrom(relay) {
		return
	}
	rate := t.uplink.Rate(t.uplink.Bandwidth-lent, t.uplink.Gain(now, relay))
	if rate >= t.uplink.MinRate*(1-rounding) {
		t.bids = append(t.bids, ndncache.Deal{Source: t.id, Relay: relay, Lent: lent})
	}
}

func (t *trader) onAccept(source ndncache.NodeID) {
	if t.offered && source == t.deal.Source {
		t.agreed = true
	}
}
