package link

import "slices"

// A queue is first in, first out. It is a ring that grows with use.
type queue[T any] struct {
	ring         []T
	head, length int32
}

func (q *queue[T]) first() T { return q.ring[q.head] }

func (q *queue[T]) push(item T) {
	if int(q.length) == len(q.ring) {
		q.grow()
	}
	q.ring[int(q.head+q.length)%len(q.ring)] = item
	q.length++
}

func (q *queue[T]) grow() {
	room := make([]T, max(2, len(q.ring)))
	q.ring = slices.Concat(q.ring[q.head:], q.ring[:q.head], room)
	q.head = 0
}

func (q *queue[T]) dropFirst() {
	q.head = (q.head + 1) % int32(len(q.ring))
	q.length--
}
