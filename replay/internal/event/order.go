package event

import "github.com/ndnroam/ndnroam/ndncache"

// A shortList is sorted by insertion, with the next event last.
type shortList []Event

func (l shortList) next() Event { return l[len(l)-1] }

func (l shortList) hasDue(until ndncache.Time) bool { return len(l) > 0 && l.next().At < until }

// push adds an event that was scheduled after all those in the list.
func (l *shortList) push(e Event) {
	*l = append(*l, Event{})
	events := *l
	i := len(events) - 1
	for i > 0 && events[i-1].At <= e.At {
		events[i] = events[i-1]
		i--
	}
	events[i] = e
}

func (l *shortList) pop() Event {
	e := l.next()
	*l = (*l)[:len(*l)-1]
	return e
}

// A heap is a binary heap, with the next event first.
type heap []Event

func (h heap) hasDue(until ndncache.Time) bool { return len(h) > 0 && h[0].At < until }

func (h heap) hasBefore(e Event) bool { return len(h) > 0 && !e.before(h[0]) }

func (h *heap) push(e Event) {
	*h = append(*h, e)
	events := *h
	hole := len(events) - 1
	for hole > 0 {
		parent := (hole - 1) / 2
		if !e.before(events[parent]) {
			break
		}
		events[hole] = events[parent]
		hole = parent
	}
	events[hole] = e
}

// pop takes the first event, and sifts the last down from the hole that it leaves.
func (h *heap) pop() Event {
	events := *h
	first, last := events[0], events[len(events)-1]
	events = events[:len(events)-1]
	*h = events

	hole := 0
	for child := 1; child < len(events); child = 2*hole + 1 {
		if child+1 < len(events) && events[child+1].before(events[child]) {
			child++
		}
		if !events[child].before(last) {
			break
		}
		events[hole] = events[child]
		hole = child
	}
	if len(events) > 0 {
		events[hole] = last
	}
	return first
}
