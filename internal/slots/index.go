// Package slots holds the containers under the store and the policies. They
// order and find small integers, the slots of a table kept elsewhere, so they
// hold no pointers and allocate only to grow.
package slots

// None is the slot that a container returns when it has none to give.
const None int32 = -1

// An Index finds slots by hash, with linear probing. It compares only part of
// a hash: the caller compares keys. Slots must come from a [Pool]. The zero
// Index is empty.
type Index struct {
	// A cell is a slot plus 1 in the bits that pick a cell, and the rest of the
	// hash above them. At four bytes each, the cells tend to stay in the CPU's cache,
	// and with three in four empty, most probes end at the first.
	cells  []uint32
	hashes []uint32 // by slot
	count  int
}

const (
	cellsPerSlot = 4
	fewestCells  = 16
)

// First starts a probe. It returns the first slot that may be filed under hash,
// or None, and the position for Next to go on from.
func (x *Index) First(hash uint32) (slot int32, next uint32) { return x.Next(hash, hash) }

// Next is First from a later position of the probe.
func (x *Index) Next(hash, position uint32) (slot int32, next uint32) {
	mask := uint32(len(x.cells) - 1)
	for x.count > 0 {
		cell := x.cells[position&mask]
		// The probe ends where the bits above the mask agree, or at an empty cell, which reads as None.
		if cell^hash <= mask || cell == 0 {
			return int32(cell&mask) - 1, position + 1
		}
		position++
	}
	return None, 0
}

// Add files slot under hash.
func (x *Index) Add(hash uint32, slot int32) {
	for int(slot) >= len(x.hashes) {
		x.hashes = append(x.hashes, 0)
	}
	x.hashes[slot] = hash

	if cellsPerSlot*len(x.hashes) > len(x.cells) {
		x.grow()
	}
	x.place(slot)
	x.count++
}

// grow doubles the cells, and files every slot anew.
func (x *Index) grow() {
	old := x.cells
	oldMask := uint32(len(old) - 1)
	x.cells = make([]uint32, max(fewestCells, 2*len(old)))
	for _, cell := range old {
		if cell != 0 {
			x.place(int32(cell&oldMask) - 1)
		}
	}
}

// place puts a slot in the first empty cell from its home on.
func (x *Index) place(slot int32) {
	hash := x.hashes[slot]
	mask := uint32(len(x.cells) - 1)
	i := hash & mask
	for x.cells[i] != 0 {
		i = (i + 1) & mask
	}
	x.cells[i] = (hash &^ mask) | uint32(slot+1)
}

// Remove takes out a slot that was added.
func (x *Index) Remove(slot int32) {
	cells := x.cells
	mask := uint32(len(cells) - 1)
	hole := x.hashes[slot] & mask
	for cells[hole]&mask != uint32(slot+1) {
		hole = (hole + 1) & mask
	}

	// Later cells move back into the hole, so no tombstones build up.
	for i := (hole + 1) & mask; cells[i] != 0; i = (i + 1) & mask {
		home := x.hashes[(cells[i]&mask)-1]
		fromHome := (i - home) & mask
		fromHole := (i - hole) & mask
		if fromHome >= fromHole {
			cells[hole] = cells[i]
			hole = i
		}
	}
	cells[hole] = 0
	x.count--
}
