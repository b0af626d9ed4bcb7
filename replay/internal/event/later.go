package event

// laterEvents is a heap of any size. It is cut into pages, since one list of many
// millions would need its own size again, in one piece, each time that it grew.
type laterEvents struct {
	// heap is the page with the next event. Most replays need no other.
	heap
	others []heap
}

// pageSize is in events. A page is allocated in one piece, so it must be small beside the margin of a memory guard.
const pageSize = 1 << 18

func (l *laterEvents) push(e Event) {
	if len(l.heap) < pageSize {
		l.heap.push(e)
		return
	}
	l.pageWithRoom().push(e)
	l.bringNextForward()
}

func (l *laterEvents) pop() Event {
	e := l.heap.pop()
	l.bringNextForward()
	return e
}

func (l *laterEvents) pageWithRoom() *heap {
	for i := range l.others {
		if len(l.others[i]) < pageSize {
			return &l.others[i]
		}
	}
	l.others = append(l.others, make(heap, 0, pageSize))
	return &l.others[len(l.others)-1]
}

func (l *laterEvents) bringNextForward() {
	for i, page := range l.others {
		if len(page) > 0 && !l.hasBefore(page[0]) {
			l.heap, l.others[i] = page, l.heap
		}
	}
}

func (l *laterEvents) len() int {
	count := len(l.heap)
	for _, page := range l.others {
		count += len(page)
	}
	return count
}
