package slots

// A Queue is a doubly linked list of slots, from the oldest to the newest.
// The zero Queue is empty.
type Queue struct {
	// links[0] is the ring's sentinel and links[s+1] belongs to slot s.
	links []link
	count int
}

// A link holds the places in links of its two neighbours.
type link struct{ older, newer int32 }

var unlinked = link{older: -1, newer: -1}

// Len is the number of slots in the queue.
func (q *Queue) Len() int { return q.count }

// Has reports whether slot is in the queue.
func (q *Queue) Has(slot int32) bool {
	return int(slot)+1 < len(q.links) && q.links[slot+1] != unlinked
}

// Push adds slot as the newest.
func (q *Queue) Push(slot int32) {
	if int(slot)+1 >= len(q.links) {
		q.grow(slot)
	}

	links := q.links
	newest := links[0].older
	links[slot+1] = link{older: newest}
	links[newest].newer = slot + 1
	links[0].older = slot + 1
	q.count++
}

func (q *Queue) grow(slot int32) {
	const firstCapacity = 16
	if q.links == nil {
		q.links = make([]link, 1, firstCapacity) // only the sentinel
	}
	for int(slot)+1 >= len(q.links) {
		q.links = append(q.links, unlinked)
	}
}

// Remove takes out a slot that is in the queue.
func (q *Queue) Remove(slot int32) {
	links := q.links
	around := links[slot+1]
	links[around.older].newer = around.newer
	links[around.newer].older = around.older
	links[slot+1] = unlinked
	q.count--
}

// Renew makes a slot that is in the queue the newest.
func (q *Queue) Renew(slot int32) {
	links := q.links
	around := links[slot+1]
	links[around.older].newer = around.newer
	links[around.newer].older = around.older

	newest := links[0].older
	links[slot+1] = link{older: newest}
	links[newest].newer = slot + 1
	links[0].older = slot + 1
}

// Oldest returns the oldest slot, or None.
func (q *Queue) Oldest() int32 {
	if q.count == 0 {
		return None
	}
	return q.links[0].newer - 1
}

// Newer returns the slot that follows slot, or None after the newest.
func (q *Queue) Newer(slot int32) int32 { return q.links[slot+1].newer - 1 }
