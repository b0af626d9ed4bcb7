package parquet

import (
	"encoding/binary"
	"math"
)

const wordSize = 64 // bits

// A bitReader reads integers that are packed end to end, with the lowest bit first.
type bitReader struct {
	content []byte
	at      int // bits
}

func (r *bitReader) next(width int) (x uint64, ok bool) {
	if width > wordSize || r.at+width > 8*len(r.content) {
		return 0, false
	}
	for got := 0; got < width; {
		skipped := r.at % 8
		taken := min(8-skipped, width-got)
		part := uint64(r.content[r.at/8]>>skipped) & (1<<taken - 1)
		x |= part << got
		got += taken
		r.at += taken
	}
	return x, true
}

// uvarint takes a number from the front of some bytes.
func uvarint(content *[]byte) (x uint64, ok bool) {
	x, length := binary.Uvarint(*content)
	if length <= 0 {
		return 0, false
	}
	*content = (*content)[length:]
	return x, true
}

// zigzag takes a signed number from the front of some bytes, in two's complement.
func zigzag(content *[]byte) (uint64, bool) {
	x, ok := uvarint(content)
	return x>>1 ^ -(x & 1), ok
}

// A hybrid reads runs of small integers, each of which is one value repeated or groups of eight that are packed.
type hybrid struct {
	rest  []byte
	width int

	left     uint64
	isPacked bool
	repeated uint64
	packed   bitReader
}

func (h *hybrid) next() (uint64, bool) {
	for h.left == 0 {
		if !h.startRun() {
			return 0, false
		}
	}
	h.left--
	if h.isPacked {
		return h.packed.next(h.width)
	}
	return h.repeated, true
}

func (h *hybrid) startRun() bool {
	header, ok := uvarint(&h.rest)
	if !ok || header > math.MaxUint32 {
		return false
	}
	h.isPacked = header&1 == 1
	h.left = header >> 1
	size := uint64(h.width+7) / 8
	if h.isPacked {
		size = h.left * uint64(h.width)
		h.left *= 8
	}

	size = min(size, uint64(len(h.rest))) // some writers leave the padding off the last run
	h.packed = bitReader{content: h.rest[:size]}
	h.rest = h.rest[size:]
	if !h.isPacked {
		h.repeated, ok = h.packed.next(h.width)
	}
	return ok
}

// deltas reads integers that are stored as packed differences, in blocks of miniblocks.
type deltas struct {
	rest []byte
	// left counts the values that are still to come.
	left                       uint64
	miniblocks, miniblockCount uint64
	last                       uint64
	started                    bool

	// leastDelta and widths are of the present block, and the rest of its present miniblock.
	leastDelta uint64
	widths     []byte
	width      int
	leftInMini uint64
	packed     bitReader
}

// newDeltas returns a reader with no values if the header is unsound.
func newDeltas(content []byte) *deltas {
	d := &deltas{rest: content}
	blockCount, _ := uvarint(&d.rest)
	d.miniblocks, _ = uvarint(&d.rest)
	total, _ := uvarint(&d.rest)
	first, ok := zigzag(&d.rest)
	if !ok || d.miniblocks == 0 || blockCount < d.miniblocks || blockCount > math.MaxUint32 {
		return &deltas{}
	}
	d.miniblockCount = blockCount / d.miniblocks
	d.left = total
	d.last = first
	return d
}

func (d *deltas) next() (uint64, bool) {
	if d.left == 0 {
		return 0, false
	}
	d.left--
	if !d.started {
		d.started = true
		return d.last, true
	}
	if d.leftInMini == 0 && !d.startMiniblock() {
		return 0, false
	}
	d.leftInMini--
	delta, ok := d.packed.next(d.width)
	d.last += d.leastDelta + delta
	return d.last, ok
}

func (d *deltas) startMiniblock() (ok bool) {
	if len(d.widths) == 0 {
		d.leastDelta, ok = zigzag(&d.rest)
		if !ok {
			return false
		}
		d.widths, d.rest, ok = cut(d.rest, d.miniblocks)
		if !ok {
			return false
		}
	}
	d.width = int(d.widths[0])
	d.widths = d.widths[1:]
	d.leftInMini = d.miniblockCount
	size := min(d.miniblockCount*uint64(d.width)/8, uint64(len(d.rest)))
	d.packed = bitReader{content: d.rest[:size]}
	d.rest = d.rest[size:]
	return true
}

// skipAll returns what follows the values, or nothing if there are more than so many.
func (d *deltas) skipAll(most int32) []byte {
	if d.left > uint64(max(0, most)) {
		return nil
	}
	for left := max(1, d.left) - 1; left > 0; left -= min(left, d.miniblockCount) {
		if !d.startMiniblock() {
			return nil
		}
	}
	return d.rest
}
