package ndncache

import (
	"iter"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

// A Tag is the type of an NDNLPv2 header field that a policy attaches to a
// packet. Valid tags are the multiples of 4 from 904 to 956, which a stock
// forwarder skips and strips; but 900 carries the hop count, 940 a control
// message and 944 a seal. The policies of this module leave
// 948, 952 and 956 to yours.
type Tag uint16

const (
	firstTag Tag = 904
	lastTag  Tag = 956
	tagStep  Tag = 4

	// These two are in the range, but are no policy's to set.
	messageTag Tag = 940
	sealTag    Tag = 944
)

// Toward on an Interest is a forwarding hint: the ID of a node on the wired
// network to route it to, because that node is thought to hold the Data.
const Toward Tag = 936

// Valid reports whether t may be set on a packet.
func (t Tag) Valid() bool {
	if t == messageTag || t == sealTag {
		return false
	}
	return firstTag <= t && t <= lastTag && t%tagStep == 0
}

// Tags holds up to seven tags, each with a number. It is a plain value, and
// the zero Tags is empty. A value may come from a faulty neighbour, so a
// policy checks what it reads.
type Tags struct {
	count  uint8
	types  [7]uint8 // Tag / tagStep
	values [7]uint64
	// misused is set, until a Cache has taken note, if Set was given the tag invalid.
	misused bool
	invalid Tag
}

func (t *Tags) find(tag Tag) int {
	for i, typ := range t.types[:t.count] {
		if Tag(typ)*tagStep == tag {
			return i
		}
	}
	return -1
}

// Get returns a tag's value, and whether it is set.
func (t *Tags) Get(tag Tag) (value uint64, ok bool) {
	if i := t.find(tag); i >= 0 {
		return t.values[i], true
	}
	return 0, false
}

// Set sets a tag. It reports false if the tag is not valid or there is no room.
// For a policy, the first of those is a fault; see [Cache.Fault].
func (t *Tags) Set(tag Tag, value uint64) bool {
	if !tag.Valid() {
		t.misused = true
		t.invalid = tag
		return false
	}
	i := t.find(tag)
	if i < 0 {
		i = int(t.count)
		if i == len(t.types) {
			return false
		}
		t.types[i] = uint8(tag / tagStep)
		t.count++
	}
	t.values[i] = value
	return true
}

// Delete removes a tag.
func (t *Tags) Delete(tag Tag) {
	if i := t.find(tag); i >= 0 {
		t.count--
		// The last tag fills the gap.
		t.types[i] = t.types[t.count]
		t.values[i] = t.values[t.count]
	}
}

// All yields the tags that are set, in the order of their types.
func (t *Tags) All() iter.Seq2[Tag, uint64] {
	return func(yield func(Tag, uint64) bool) {
		for tag := firstTag; tag <= lastTag && t.count > 0; tag += tagStep {
			value, isSet := t.Get(tag)
			if isSet && !yield(tag, value) {
				return
			}
		}
	}
}

// WireSize is the number of bytes that the tags add to a packet.
func (t *Tags) WireSize() int {
	size := 0
	for _, value := range t.values[:t.count] {
		size += tlv.Size(uint64(firstTag), tlv.UintSize(value))
	}
	return size
}
