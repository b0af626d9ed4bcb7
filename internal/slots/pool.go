package slots

// A Pool hands out numbered values that never move, and reuses those given
// back. The zero Pool is empty.
type Pool[T any] struct {
	// Small blocks suit a vehicle's store of ten entries. The large ones that
	// follow are allocated whole pages, so values do not straddle cache lines.
	small, large [][]T
	free         []int32
	issued       int32
}

const (
	smallBlock = 4
	largeBlock = 512
)

// Take returns a free slot. Its value is as its last user left it, so that
// the slices in it can be reused.
func (p *Pool[T]) Take() (int32, *T) {
	slot := p.issued
	if n := len(p.free); n > 0 {
		slot = p.free[n-1]
		p.free = p.free[:n-1]
	} else {
		p.grow()
	}
	return slot, p.At(slot)
}

// grow issues one more slot, in a new block if the last is full.
func (p *Pool[T]) grow() {
	if p.issued < largeBlock && p.issued%smallBlock == 0 {
		p.small = append(p.small, make([]T, smallBlock))
	} else if p.issued%largeBlock == 0 {
		p.large = append(p.large, make([]T, largeBlock))
	}
	p.issued++
}

// At returns the value of a slot.
func (p *Pool[T]) At(slot int32) *T {
	i := uint32(slot)
	if i < largeBlock {
		return &p.small[i/smallBlock][i%smallBlock]
	}
	return &p.large[i/largeBlock-1][i%largeBlock]
}

// Free gives a slot back.
func (p *Pool[T]) Free(slot int32) { p.free = append(p.free, slot) }

// Len is the number of slots in use.
func (p *Pool[T]) Len() int { return int(p.issued) - len(p.free) }

// Issued is one more than the highest slot ever taken.
func (p *Pool[T]) Issued() int32 { return p.issued }

// Put sets a slot's value in a slice, which it grows as needed.
func Put[T any](values []T, slot int32, value T) []T {
	for int(slot) >= len(values) {
		values = append(values, value)
	}
	values[slot] = value
	return values
}
