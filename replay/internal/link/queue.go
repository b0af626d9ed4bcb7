package link

import "slices"

// A packetQueue is first in, first out. It is a ring that grows with use.
type packetQueue struct {
	ring         []Packet
	head, length int32
}

func (q *packetQueue) first() Packet { return q.ring[q.head] }

func (q *packetQueue) push(p Packet) {
	if int(q.length) == len(q.ring) {
		q.grow()
	}
	q.ring[int(q.head+q.length)%len(q.ring)] = p
	q.length++
}

func (q *packetQueue) grow() {
	room := make([]Packet, max(2, len(q.ring)))
	q.ring = slices.Concat(q.ring[q.head:], q.ring[:q.head], room)
	q.head = 0
}

func (q *packetQueue) dropFirst() {
	q.head = (q.head + 1) % int32(len(q.ring))
	q.length--
}
