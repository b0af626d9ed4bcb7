package roam

// ringSize is the number of requests that a digest has room for.
const ringSize = mostRequests

// A ring holds the latest of some values, and counts them all.
type ring[T any] struct {
	values [ringSize]T
	added  uint64
}

func (r *ring[T]) add(value T) {
	r.values[r.added%ringSize] = value
	r.added++
}

func (r *ring[T]) len() uint64 { return min(r.added, ringSize) }

// latest counts back from 0.
func (r *ring[T]) latest(i uint64) T { return r.values[(r.added-1-i)%ringSize] }

// all returns the values held, in no useful order.
func (r *ring[T]) all() []T { return r.values[:r.len()] }
