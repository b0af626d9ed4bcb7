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
		gain: s.Gain, node: node, rand: node.Rand("qcr"),
		open: ndncache.NewTable[ndncache.Name, search](remembered), mandates: ndncache.NewTable[ndncache.Name, int](remembered),
		held: ndncache.NewTable[ndncache.Name, ndncache.Time](remembered),
	}, nil
}

const (
	mostMandates = 32
	qcrHold      = 5 * time.Second
)

// A search is an open request, and the meetings that there had been before it.
type search struct {
	met   int
	until ndncache.Time
}

type qcr struct {
	gain       float64
	node       ndncache.Node
	rand       *rand.Rand
	open       *ndncache.Table[ndncache.Name, search]
	mandates   *ndncache.Table[ndncache.Name, int]
	held       *ndncache.Table[ndncache.Name, ndncache.Time]
	claimed    []ndncache.Name
	neighbours []ndncache.NodeID
	outbox     control.Outbox
}

func (q *qcr) met(now ndncache.Time) int {
	if q.node.Sensors.Meetings == nil {
		return 0
	}
	return q.node.Sensors.Meetings(now)
}

func (q *qcr) Observe(e ndncache.Event) {
	switch {
	case e.Kind == ndncache.Miss && e.Interest.Hops == 0:
		s := q.open.Put(e.Name)
		if s.until < e.Now || s.until == 0 {
			s.met = q.met(e.Now)
		}
		s.until = e.Now.Add(e.Interest.Lifetime)
	case e.Kind == ndncache.Arrived && e.Interest != nil && e.Interest.Hops == 0:
		if s := q.open.Get(e.Name); s != nil {
			q.grant(e.Name, int(min(q.gain*float64(max(1, q.met(e.Now)-s.met))+q.rand.Float64(), mostMandates)))
			q.open.Delete(e.Name)
		}
	case e.Kind == ndncache.Inserted:
		q.spend(e.Now, e.Name)
	}
}

func (q *qcr) grant(name ndncache.Name, count int) {
	if count > 0 {
		held := q.mandates.Put(name)
		*held = min(*held+count, mostMandates)
	}
}

// spend uses one mandate for the copy just made, and deals out the rest.
func (q *qcr) spend(now ndncache.Time, name ndncache.Name) {
	held := q.mandates.Get(name)
	if held == nil {
		return
	}
	left := *held - 1
	if q.mandates.Delete(name); left == 0 || q.node.Sensors.Neighbours == nil {
		return
	}
	q.neighbours = q.node.Sensors.Neighbours(now, q.neighbours[:0])
	for i := range q.neighbours {
		j := i + q.rand.IntN(len(q.neighbours)-i)
		q.neighbours[i], q.neighbours[j] = q.neighbours[j], q.neighbours[i]
		if share := (left + len(q.neighbours) - 1 - i) / len(q.neighbours); share > 0 {
			q.outbox.Add(q.neighbours[i], control.Mandates, func(w control.Writer) control.Writer { return w.Name(name).Uint(uint64(share)) })
			q.node.Wake(now)
		}
	}
}

func (q *qcr) Admit(_ ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	return victim == nil || q.mandates.Get(arrival.Data.Name) != nil
}

func (q *qcr) Hold(now ndncache.Time, arrival *ndncache.Arrival) ndncache.Time {
	*q.held.Put(arrival.Data.Name) = now.Add(qcrHold)
	return now.Add(qcrHold)
}

func (q *qcr) Claim(ndncache.Time) (name ndncache.Name, claimed bool) {
	if last := len(q.claimed) - 1; last >= 0 {
		name, q.claimed, claimed = q.claimed[last], q.claimed[:last], true
	}
	return name, claimed
}

func (q *qcr) Receive(now ndncache.Time, _ ndncache.NodeID, message []byte, _ ndncache.Sender) error {
	r := control.NewReader(message, control.Mandates)
	name, count := r.Name(), int(r.Uint(mostMandates))
	if err := r.End(); err != nil {
		return err
	}
	q.grant(name, count)
	if until := q.held.Get(name); count > 0 && until != nil && *until >= now {
		q.claimed = append(q.claimed, name)
	}
	return nil
}

func (q *qcr) Tick(_ ndncache.Time, out ndncache.Sender) ndncache.Time {
	q.outbox.Flush(out)
	return ndncache.Never
}
