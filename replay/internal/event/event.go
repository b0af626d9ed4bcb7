// Package event is the clock of a replay.
package event

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// An Event is a call to be made at a time. What Kind, A and B mean is up to its handler.
type Event struct {
	At ndncache.Time
	// label is the order of scheduling, the handler's number and the kind, in 32, 24
	// and 8 bits. With no more than four fields, an Event stays in registers.
	label uint64
	A, B  int32
}

// Kind returns the kind that the event was scheduled with.
func (e Event) Kind() uint8 { return uint8(e.label) }

// before compares orders by their difference, so that they may wrap round.
func (e Event) before(other Event) bool {
	return e.At < other.At || e.At == other.At && int64(e.label-other.label) < 0
}

// A Handler takes the events of one Port.
type Handler interface {
	Handle(e Event)
}

// A Queue runs events in order of time, and those of one time as they were scheduled.
type Queue struct {
	Now ndncache.Time
	// Most events are a packet's next step, a moment away, and few wait at once.
	// In a short list of their own, the next one last, they need not pass the
	// thousands of timers of a large city.
	soon      []Event
	later     heap
	handlers  []Handler
	scheduled uint32
}

const (
	soon     = ndncache.Time(20 * time.Millisecond)
	mostSoon = 96
)

// A Port schedules events for one handler.
type Port struct {
	queue   *Queue
	address uint32
}

// Attach returns the port of a new handler.
func (q *Queue) Attach(h Handler) Port {
	q.handlers = append(q.handlers, h)
	return Port{q, uint32(len(q.handlers)-1) << 8}
}

// Schedule adds an event, no earlier than now.
func (p Port) Schedule(at ndncache.Time, kind uint8, a, b int32) {
	q := p.queue
	q.scheduled++
	e := Event{max(at, q.Now), uint64(q.scheduled)<<32 | uint64(p.address|uint32(kind)), a, b}
	if e.At-q.Now >= soon || len(q.soon) == mostSoon {
		q.later.push(e)
		return
	}
	q.soon = append(q.soon, Event{})
	events, i := q.soon, len(q.soon)-1
	for ; i > 0 && events[i-1].At <= e.At; i-- {
		events[i] = events[i-1]
	}
	events[i] = e
}

// Run handles up to count events that are due before the given time. It
// reports whether it stopped for want of any.
func (q *Queue) Run(until ndncache.Time, count int) (done bool) {
	for range count {
		var e Event
		switch last := len(q.soon) - 1; {
		case last >= 0 && q.soon[last].At < until && (len(q.later) == 0 || q.soon[last].before(q.later[0])):
			e, q.soon = q.soon[last], q.soon[:last]
		case len(q.later) > 0 && q.later[0].At < until:
			e = q.later.pop()
		default:
			return true
		}
		q.Now = e.At
		q.handlers[uint32(e.label)>>8].Handle(e)
	}
	return false
}

type heap []Event

func (h *heap) push(e Event) {
	*h = append(*h, e)
	events := *h
	i := len(events) - 1
	for ; i > 0 && e.before(events[(i-1)/2]); i = (i - 1) / 2 {
		events[i] = events[(i-1)/2]
	}
	events[i] = e
}

func (h *heap) pop() Event {
	events := *h
	first, last := events[0], events[len(events)-1]
	events = events[:len(events)-1]
	*h = events
	i := 0
	for child := 1; child < len(events); child = 2*i + 1 {
		if child+1 < len(events) && events[child+1].before(events[child]) {
			child++
		}
		if !events[child].before(last) {
			break
		}
		events[i], i = events[child], child
	}
	if len(events) > 0 {
		events[i] = last
	}
	return first
}
