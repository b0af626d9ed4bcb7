package roam

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A digest has so many requests and names at most, and takes no more names once it has so many bytes.
const (
	mostRequests = 64
	mostNames    = 48
	mostBytes    = 1200
)

// gossip is what digests are made from, and the space that they are made and read in.
type gossip struct {
	requests ring[id]
	missed   ring[offer]

	// The last digest was sent at this time, after so many meetings.
	sent     ndncache.Time
	meetings int

	station ndncache.NodeID                          // the last heard
	counted *ndncache.Table[ndncache.NodeID, uint64] // by sender: asked, as of its last digest

	neighbours []ndncache.NodeID
	offers     []offer
	message    control.Writer
}

func newGossip() gossip {
	const mostSenders = 256
	return gossip{
		sent:    math.MinInt64,
		station: ndncache.Everyone, // which is no neighbour's ID
		counted: ndncache.NewTable[ndncache.NodeID, uint64](mostSenders),
	}
}

// sendDigestIfDue sends one if the node has met anyone new, or has been quiet for long.
func (r *roam) sendDigestIfDue(now ndncache.Time, out ndncache.Sender) {
	const longestQuiet = time.Minute
	meetings := r.meetings
	if sense := r.node.Sensors.Meetings; sense != nil {
		meetings = sense(now)
	}

	due := meetings != r.meetings || now.Sub(r.sent) > longestQuiet
	if due && len(r.neighbours) > 0 {
		r.meetings = meetings
		r.sent = now
		out.Send(ndncache.Everyone, r.writeDigest())
	}
}

// writeDigest puts whether this is a station, the number of its requests and
// the latest of them, and then names to the message's end.
func (r *roam) writeDigest() []byte {
	var isStation uint64
	if r.node.Station {
		isStation = 1
	}
	w := control.NewWriter(r.message, control.Digest)
	w = w.Uint(isStation)
	w = w.Uint(r.requests.added)

	w = w.Uint(r.requests.len())
	for i := range r.requests.len() {
		w = w.Uint32(uint32(r.requests.latest(i)))
	}

	// The end of the heap holds the entries of more worth than most.
	end := r.byWorth.Len()
	for i := end - 1; i >= max(0, end-mostNames); i-- {
		name := r.entries[r.byWorth.At(i)].entry.Name()
		if len(w)+len(name.Wire()) < mostBytes {
			w = w.Name(name)
		}
	}
	r.message = w
	return w
}

// A digest is what a neighbour says of itself, apart from the names that it holds.
type digest struct {
	fromStation bool
	asked       uint64 // the requests that the sender has ever counted
	requests    []byte // the ids of the latest, the newest first
}

const idBytes = 4

func (d *digest) listed() uint64 { return uint64(len(d.requests) / idBytes) }

// request counts back from 0.
func (d *digest) request(i int) id {
	return idOf(uint64(binary.BigEndian.Uint32(d.requests[idBytes*i:])))
}

// readDigest leaves the names that the sender holds in r.offers.
func (r *roam) readDigest(message []byte) (digest, error) {
	var d digest
	m := control.NewReader(message, control.Digest)
	d.fromStation = m.Uint(1) == 1
	d.asked = m.Uint(math.MaxUint64)
	listed := m.Count(mostRequests)
	d.requests = m.Bytes(idBytes * listed)

	r.offers = r.offers[:0]
	for m.More() && len(r.offers) < mostNames {
		wire := m.NameBytes()
		r.offers = append(r.offers, offer{wire: wire, id: idOf(xxhash.Sum64(wire))})
	}
	return d, m.End()
}

func (r *roam) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	heard, err := r.readDigest(message)
	if err != nil {
		return err
	}
	if r.node.Capacity == 0 {
		return nil
	}

	r.countNewRequests(from, &heard)
	if heard.fromStation {
		r.station = from
		// A station can get what it lacks, so this is the time for what the node has missed.
		r.offers = append(r.offers, r.missed.all()...)
	} else {
		r.countOffersAsHeld()
	}
	r.drifted = true

	fetcher, canFetch := out.(ndncache.Fetcher)
	if canFetch && r.node.Consumer && r.cutOff {
		r.fetch(now, from, fetcher)
	}
	return nil
}

// countNewRequests counts those that were not in the sender's last digest, the oldest first.
func (r *roam) countNewRequests(from ndncache.NodeID, d *digest) {
	counted := r.counted.Put(from)
	fresh := int(min(d.asked-*counted, d.listed()))
	*counted = d.asked
	for i := fresh - 1; i >= 0; i-- {
		r.others.count(&r.ledger, d.request(i))
	}
}

// countOffersAsHeld notes one more neighbour, and which of the known names it holds.
func (r *roam) countOffersAsHeld() {
	r.ledger.age(held)
	for i := range r.offers {
		rec := r.ledger.find(r.offers[i].id)
		r.ledger.mark(rec, held)
	}
}
