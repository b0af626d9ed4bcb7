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

// Next returns the first slot that may be filed under hash at or after the probe
// position, and the position to go on from. The first position is the hash itself.
func (x *Index) Next(hash, position uint32) (slot int32, next uint32) {
	for mask := uint32(len(x.cells) - 1); x.count > 0; position++ {
		if c := x.cells[position&mask]; c^hash <= mask || c == 0 {
			return int32(c&mask) - 1, position + 1
		}
	}
	return None, 0
}

// Add files slot under hash.
func (x *Index) Add(hash uint32, slot int32) {
	for int(slot) >= len(x.hashes) {
		x.hashes = append(x.hashes, 0)
	}
	if x.hashes[slot] = hash; 4*len(x.hashes) > len(x.cells) {
		old := x.cells
		x.cells = make([]uint32, max(16, 2*len(old)))
		for _, c := range old {
			if c != 0 {
				x.place(int32(c&uint32(len(old)-1)) - 1)
			}
		}
	}
	x.place(slot)
	x.count++
}

func (x *Index) place(slot int32) {
	hash, mask := x.hashes[slot], uint32(len(x.cells)-1)
	i := hash & mask
	for x.cells[i] != 0 {
		i = (i + 1) & mask
	}
	x.cells[i] = hash&^mask | uint32(slot+1)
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
		if home := x.hashes[cells[i]&mask-1]; (i-home)&mask >= (i-hole)&mask {
			cells[hole], hole = cells[i], i
		}
	}
	cells[hole] = 0
	x.count--
}
