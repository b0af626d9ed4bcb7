package slots

import "iter"

// A Sparse is an array of fixed length that takes memory in proportion to the
// places written. It keeps those in a hash table, until they are so many that
// the plain array costs little more.
type Sparse[T any] struct {
	length int
	// dense is the plain array, and nil until it takes over from the rest.
	dense []T
	index Index
	rows  []sparseRow[T]
}

type sparseRow[T any] struct {
	place uint32
	value T
}

// denseShare is the share of the places, as one in so many, from which the plain array is used.
const denseShare = 8

// NewSparse returns an array of so many zero values, up to 2³².
func NewSparse[T any](length int) Sparse[T] { return Sparse[T]{length: length} }

// Len is the number of places.
func (s *Sparse[T]) Len() int { return s.length }

// Peek returns the value at a place, or nil if that is known to be zero.
// It is valid until the next call of At.
func (s *Sparse[T]) Peek(place uint32) *T {
	if s.dense != nil {
		return &s.dense[place]
	}
	return s.find(place)
}

// At returns the value at a place, for writing. It is valid until the next call of At.
func (s *Sparse[T]) At(place uint32) *T {
	if value := s.Peek(place); value != nil {
		return value
	}
	if len(s.rows) >= s.length/denseShare {
		s.makeDense()
		return &s.dense[place]
	}
	slot := int32(len(s.rows))
	s.rows = append(s.rows, sparseRow[T]{place: place})
	s.index.Add(hashOfPlace(place), slot)
	return &s.rows[slot].value
}

// Values yields every value that may not be zero, in no useful order.
func (s *Sparse[T]) Values() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for i := range s.dense {
			if !yield(&s.dense[i]) {
				return
			}
		}
		for i := range s.rows {
			if !yield(&s.rows[i].value) {
				return
			}
		}
	}
}

func (s *Sparse[T]) find(place uint32) *T {
	hash := hashOfPlace(place)
	for slot, next := s.index.First(hash); slot != None; slot, next = s.index.Next(hash, next) {
		if row := &s.rows[slot]; row.place == place {
			return &row.value
		}
	}
	return nil
}

func (s *Sparse[T]) makeDense() {
	dense := make([]T, s.length)
	for _, row := range s.rows {
		dense[row.place] = row.value
	}
	*s = Sparse[T]{length: s.length, dense: dense}
}

// hashOfPlace is Fibonacci hashing, so that places in step with each other do not crowd together.
func hashOfPlace(place uint32) uint32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	return uint32(uint64(place) * goldenRatio >> 32)
}
