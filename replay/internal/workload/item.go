package workload

import (
	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

// An item is one thing that can be asked for, on its way into the catalogue.
type item struct {
	name   ndncache.Name
	size   int32
	supply *Supply
	schedule
	// id is the first of its contents, or noContent until it has any.
	id int32
}

const noContent = -1

// newItem draws an item's size and its schedule by its label, so that they depend on neither the seed nor the window.
func (c *Class) newItem(name ndncache.Name, label string, supply *Supply) item {
	return item{name: name, size: c.Sizes.of(label), supply: supply, schedule: c.Releases.of(label), id: noContent}
}

// addVersion adds the contents of one of an item's versions, which count from 0, and returns the first.
func (c *Class) addVersion(it *item, version int64) (first int32) {
	first = c.catalogue.end()
	if it.id == noContent {
		it.id = first
	}
	whole := Content{Name: it.name, Size: it.size, Item: it.id, Supply: it.supplyOfVersion(version)}
	if c.Segment == 0 {
		c.catalogue.Contents = append(c.catalogue.Contents, whole)
		return first
	}

	object := numbered(it.name, tlv.VersionComponent, uint64(version)+1)
	payload := c.payloadUnder(it.name)
	segment := whole
	segment.Segments = segmentsIn(it.size, payload)
	for number := range segment.Segments {
		segment.Name = numbered(object, tlv.SegmentComponent, uint64(number))
		segment.Segment = number
		segment.Size = min(payload, it.size-number*payload)
		c.catalogue.Contents = append(c.catalogue.Contents, segment)
	}
	return first
}

func (it *item) supplyOfVersion(version int64) *Supply {
	if it.every == 0 {
		return it.supply
	}
	own := *it.supply
	own.Released = it.releaseOf(version)
	own.Superseded = it.releaseOf(version + 1)
	return &own
}

// The sizes of a segment, in bytes.
const (
	// DataOverhead is what NDN adds to a name and a payload: the link packet's framing, the hop count, metadata and a SHA-256 signature.
	DataOverhead = 73
	// FinalBlockSize is that of the FinalBlockId, at most, by which a segment says which is the last.
	FinalBlockSize = 8
	// numbersSize is that of the version and the segment number in a name, at most.
	numbersSize = 12
)

// payloadUnder returns that of the segments of an item: the class's, or less if its name leaves no room for that.
func (c *Class) payloadUnder(name ndncache.Name) int32 {
	room := ndnlp.MaxPacket - DataOverhead - FinalBlockSize - numbersSize - len(name.Wire())
	return min(c.Segment, int32(room))
}

func segmentsIn(size, payload int32) int32 { return (size-1)/payload + 1 }

// packetsOf is the number of contents in one version of an item.
func (c *Class) packetsOf(it *item) int32 {
	if c.Segment == 0 {
		return 1
	}
	return segmentsIn(it.size, c.payloadUnder(it.name))
}

func numbered(parent ndncache.Name, typ, number uint64) ndncache.Name {
	name, _ := ndncache.DecodeName(tlv.AppendUint([]byte(parent.Wire()), typ, number)) // it is well formed
	return name
}

// A namedItem is one of a log or of a grid. Only the versions that are asked for enter the catalogue.
type namedItem struct {
	item
	// firsts holds the first content of each of those.
	firsts map[int64]int32
}

// contentAt returns the first content of the version that an item has at a time.
func (c *Class) contentAt(it *namedItem, at ndncache.Time) (int32, error) {
	version := it.versionAt(at)
	if first, isAdded := it.firsts[version]; isAdded {
		return first, nil
	}
	if it.every == 0 && it.id != noContent {
		return it.id, nil
	}
	if err := c.catalogue.checkRoom(float64(c.packetsOf(&it.item))); err != nil {
		return 0, err
	}

	first := c.addVersion(&it.item, version)
	if it.every > 0 {
		if it.firsts == nil {
			it.firsts = map[int64]int32{}
		}
		it.firsts[version] = first
	}
	return first, nil
}
