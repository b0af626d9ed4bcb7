// Package slots holds the containers under the store and the policies. They
// order and find small integers, the slots of a table kept elsewhere, so they
// hold no pointers and allocate only to grow.
package slots

// None is the slot that a container returns when it has none to give.
const None int32 = -1

// An Index finds slots by hash, with linear probing. It compares hashes only:
// the caller compares keys. The zero Index is empty.
type Index struct {
	cells []cell
	count int
}

type cell struct {
	hash uint32
	ref  int32 // slot + 1, so that the zero cell is empty
}

// Next returns the first slot filed under hash at or after the probe position,
// and the position to go on from. The first position is the hash itself.
func (x *Index) Next(hash, position uint32) (slot int32, next uint32) {
	for mask := uint32(len(x.cells) - 1); x.count > 0; position++ {
		c := x.cells[position&mask]
		if c.hash == hash || c.ref == 0 {
			return c.ref - 1, position + 1
		}
	}
	return None, 0
}

// Add files slot under hash.
func (x *Index) Add(hash uint32, slot int32) {
	// A quarter full keeps probes, and the shifts of Remove, near one step.
	if 4*x.count >= len(x.cells) {
		old := x.cells
		x.cells = make([]cell, max(8, 2*len(old)))
		for _, c := range old {
			if c.ref != 0 {
				x.place(c)
			}
		}
	}
	x.place(cell{hash, slot + 1})
	x.count++
}

func (x *Index) place(c cell) {
	mask := uint32(len(x.cells) - 1)
	i := c.hash & mask
	for x.cells[i].ref != 0 {
		i = (i + 1) & mask
	}
	x.cells[i] = c
}

// Remove takes out a slot that was added under hash.
func (x *Index) Remove(hash uint32, slot int32) {
	cells := x.cells
	mask := uint32(len(cells) - 1)
	hole := hash & mask
	for cells[hole].ref != slot+1 {
		hole = (hole + 1) & mask
	}
	// Later cells move back into the hole, so no tombstones build up.
	for i := (hole + 1) & mask; cells[i].ref != 0; i = (i + 1) & mask {
		if (i-cells[i].hash)&mask >= (i-hole)&mask {
			cells[hole], hole = cells[i], i
		}
	}
	cells[hole] = cell{}
	x.count--
}
