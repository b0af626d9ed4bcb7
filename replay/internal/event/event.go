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

// Where the parts of a label start.
const (
	orderShift   = 32
	handlerShift = 8
)

// Kind returns the kind that the event was scheduled with.
func (e Event) Kind() uint8 { return uint8(e.label) }

func (e Event) handler() uint32 { return uint32(e.label) >> handlerShift }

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
	// In a short list of their own, they need not pass the thousands of timers
	// of a large city.
	soon      shortList
	later     laterEvents
	handlers  []Handler
	scheduled uint32
}

// The short list holds up to mostSoon events that are due within soon.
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
	number := uint32(len(q.handlers))
	q.handlers = append(q.handlers, h)
	return Port{queue: q, address: number << handlerShift}
}

// Schedule adds an event, no earlier than now.
func (p Port) Schedule(at ndncache.Time, kind uint8, a, b int32) {
	q := p.queue
	q.scheduled++
	label := uint64(q.scheduled)<<orderShift | uint64(p.address|uint32(kind))
	e := Event{At: max(at, q.Now), label: label, A: a, B: b}
	if e.At-q.Now < soon && len(q.soon) < mostSoon {
		q.soon.push(e)
	} else {
		q.later.push(e)
	}
}

// Len is the number of events that wait.
func (q *Queue) Len() int { return len(q.soon) + q.later.len() }

// Run handles up to count events that are due before the given time. It
// reports whether it stopped for want of any.
func (q *Queue) Run(until ndncache.Time, count int) (done bool) {
	for range count {
		var e Event
		switch {
		case q.soon.hasDue(until) && !q.later.hasBefore(q.soon.next()):
			e = q.soon.pop()
		case q.later.hasDue(until):
			e = q.later.pop()
		default:
			return true
		}
		q.Now = e.At
		q.handlers[e.handler()].Handle(e)
	}
	return false
}
