package admission

import (
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// QCRSettings are the settings of [QCR].
type QCRSettings struct {
	Gain float64 `key:"gain" default:"1" min:"0.001" max:"1000" try:"0.25,1,4" help:"copies made for each meeting that a request took"`
}

// QCR is Query Counting Replication. A consumer counts the nodes that it meets
// while a request is open. When the Data comes it has mandates for Gain times
// as many copies, so scarce content spreads most. Its authors evict at random.
//
// This is our reading of an outline. Any node stores while it has room. The
// consumer uses the first mandate itself and deals the rest among its
// neighbours. A node with mandates stores the Data if it has just relayed or
// overheard it, or else when it next comes by, and deals out what is left.
// The result is also a [ndncache.Coordinator] and a [ndncache.Holder]. Without
// the Meetings sensor, each request counts as one meeting.
//
// Source: Reich and Chaintreau, "The age of impatience: optimal replication
// schemes for opportunistic networks", CoNEXT 2009.
func QCR(node ndncache.Node, s QCRSettings) (ndncache.Admitter, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	const remembered = 256
	return &qcr{
		gain:      s.Gain,
		node:      node,
		rand:      node.Rand("qcr"),
		searches:  ndncache.NewTable[ndncache.Name, search](remembered),
		mandates:  ndncache.NewTable[ndncache.Name, int](remembered),
		heldUntil: ndncache.NewTable[ndncache.Name, ndncache.Time](remembered),
	}, nil
}

const (
	mostMandates = 32
	// qcrHold is how long refused Data waits for a mandate.
	qcrHold = 5 * time.Second
)

// A search is an open request, and the meetings that there had been before it.
type search struct {
	meetingsBefore int
	until          ndncache.Time
}

type qcr struct {
	gain       float64
	node       ndncache.Node
	rand       *rand.Rand
	searches   *ndncache.Table[ndncache.Name, search]
	mandates   *ndncache.Table[ndncache.Name, int]
	heldUntil  *ndncache.Table[ndncache.Name, ndncache.Time]
	claimed    []ndncache.Name
	neighbours []ndncache.NodeID
	outbox     control.Outbox
}

func (q *qcr) meetings(now ndncache.Time) int {
	if q.node.Sensors.Meetings == nil {
		return 0
	}
	return q.node.Sensors.Meetings(now)
}

func (q *qcr) Observe(e ndncache.Event) {
	ownRequest := e.Interest != nil && e.Interest.Hops == 0
	switch {
	case e.Kind == ndncache.Miss && ownRequest:
		q.openSearch(e.Now, e.Name, e.Interest.Lifetime)
	case e.Kind == ndncache.Arrived && ownRequest:
		q.closeSearch(e.Now, e.Name)
	case e.Kind == ndncache.Inserted:
		q.spend(e.Now, e.Name)
	}
}

// openSearch starts counting meetings, or prolongs a search that is still open.
func (q *qcr) openSearch(now ndncache.Time, name ndncache.Name, lifetime time.Duration) {
	s := q.searches.Put(name)
	stillOpen := s.until != 0 && s.until >= now
	if !stillOpen {
		s.meetingsBefore = q.meetings(now)
	}
	s.until = now.Add(lifetime)
}

// closeSearch turns the meetings that a request took into mandates.
func (q *qcr) closeSearch(now ndncache.Time, name ndncache.Name) {
	s := q.searches.Get(name)
	if s == nil {
		return
	}
	meetings := max(1, q.meetings(now)-s.meetingsBefore)
	// Rounding at random keeps the mean.
	copies := q.gain*float64(meetings) + q.rand.Float64()
	q.grant(name, int(min(copies, mostMandates)))
	q.searches.Delete(name)
}

func (q *qcr) grant(name ndncache.Name, count int) {
	if count > 0 {
		mandates := q.mandates.Put(name)
		*mandates = min(*mandates+count, mostMandates)
	}
}

// spend uses one mandate for the copy just made, and deals out the rest.
func (q *qcr) spend(now ndncache.Time, name ndncache.Name) {
	mandates := q.mandates.Get(name)
	if mandates == nil {
		return
	}
	left := *mandates - 1
	q.mandates.Delete(name)
	if left > 0 && q.node.Sensors.Neighbours != nil {
		q.deal(now, name, left)
	}
}

// deal shares mandates evenly among the neighbours. They are shuffled on the way, since the first get the odd ones.
func (q *qcr) deal(now ndncache.Time, name ndncache.Name, mandates int) {
	q.neighbours = q.node.Sensors.Neighbours(now, q.neighbours[:0])
	count := len(q.neighbours)
	for i := range count {
		j := i + q.rand.IntN(count-i)
		q.neighbours[i], q.neighbours[j] = q.neighbours[j], q.neighbours[i]

		share := (mandates + count - 1 - i) / count
		if share > 0 {
			q.outbox.Add(q.neighbours[i], control.Mandates, func(w control.Writer) control.Writer {
				return w.Name(name).Uint(uint64(share))
			})
			q.node.Wake(now)
		}
	}
}

func (q *qcr) Admit(_ ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	return victim == nil || q.mandates.Get(arrival.Data.Name) != nil
}

func (q *qcr) Hold(now ndncache.Time, arrival *ndncache.Arrival) ndncache.Time {
	until := now.Add(qcrHold)
	*q.heldUntil.Put(arrival.Data.Name) = until
	return until
}

func (q *qcr) Claim(ndncache.Time) (ndncache.Name, bool) {
	if len(q.claimed) == 0 {
		return ndncache.Name{}, false
	}
	last := len(q.claimed) - 1
	name := q.claimed[last]
	q.claimed = q.claimed[:last]
	return name, true
}

func (q *qcr) Receive(now ndncache.Time, _ ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	r := control.NewReader(message, control.Mandates)
	name := r.Name()
	count := int(r.Uint(mostMandates))
	if err := r.End(); err != nil {
		return err
	}

	q.grant(name, count)
	until := q.heldUntil.Get(name)
	stillHeld := until != nil && *until >= now
	if count > 0 && stillHeld {
		q.claimed = append(q.claimed, name)
	}
	return nil
}

func (q *qcr) Tick(_ ndncache.Time, out ndncache.Sender) ndncache.Time {
	q.outbox.Flush(out)
	return ndncache.Never
}
