package slots

// A Pool hands out numbered values that never move, and reuses those given
// back. The zero Pool is empty.
type Pool[T any] struct {
	blocks []*[blockSize]T
	free   []int32
	issued int32
}

// Small blocks suit a vehicle's store of ten entries as well as a router's.
const blockSize = 16

// Take returns a free slot. Its value is as its last user left it, so that
// the slices in it can be reused.
func (p *Pool[T]) Take() (int32, *T) {
	slot := p.issued
	if n := len(p.free); n > 0 {
		slot, p.free = p.free[n-1], p.free[:n-1]
	} else {
		if slot%blockSize == 0 {
			p.blocks = append(p.blocks, new([blockSize]T))
		}
		p.issued++
	}
	return slot, p.At(slot)
}

// At returns the value of a slot.
func (p *Pool[T]) At(slot int32) *T {
	return &p.blocks[uint32(slot)/blockSize][uint32(slot)%blockSize]
}

// Free gives a slot back.
func (p *Pool[T]) Free(slot int32) { p.free = append(p.free, slot) }

// Len is the number of slots in use.
func (p *Pool[T]) Len() int { return int(p.issued) - len(p.free) }

// Issued is one more than the highest slot ever taken.
func (p *Pool[T]) Issued() int32 { return p.issued }
