package outlines

import (
	"github.com/paulmach/orb"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/ndnroam/ndnroam/traceio/internal/protobuf"
)

// The numbers of the fields that are read of a PBF's block of data, by their messages in osmformat.proto.
const (
	blockStrings, blockGroup                        protowire.Number = 1, 2
	blockGranularity, blockLatStart, blockLonStart  protowire.Number = 17, 19, 20
	groupNode, groupDense, groupWay, groupRelation  protowire.Number = 1, 2, 3, 4
	elementID, elementKeys, elementValues           protowire.Number = 1, 2, 3
	nodeLat, nodeLon                                protowire.Number = 8, 9
	wayRefs, wayLats, wayLons                       protowire.Number = 8, 9, 10
	relationRoles, relationMembers, relationOfKinds protowire.Number = 8, 9, 10
)

// memberIsWay is the kind of such a member of a relation.
const memberIsWay = 1

// A block is one of a PBF's blocks of nodes, ways and relations.
type block struct {
	*osmMap
	number  int
	strings []string
	// A coordinate, in nanodegrees, is its start plus so many times the granularity.
	granularity, latStart, lonStart float64

	// lists has the numbers of the present element, by their fields. Each that is read is a number or a list of them.
	lists [relationOfKinds + 1][]uint64
}

func (m *osmMap) readBlock(content []byte, number int) error {
	const usualGranularity = 100
	b := block{osmMap: m, number: number, granularity: usualGranularity}

	// The groups may come before what they need.
	var groups [][]byte
	err := protobuf.EachField(content, func(f protobuf.Field) error {
		switch f.Number {
		case blockStrings:
			return protobuf.EachField(f.Bytes, b.addString)
		case blockGroup:
			groups = append(groups, f.Bytes)
		case blockGranularity:
			b.granularity = float64(f.Bits)
		case blockLatStart:
			b.latStart = float64(int64(f.Bits))
		case blockLonStart:
			b.lonStart = float64(int64(f.Bits))
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, group := range groups {
		if err := protobuf.EachField(group, b.readElement); err != nil {
			return err
		}
	}
	return m.checkSize()
}

func (b *block) addString(f protobuf.Field) error {
	b.strings = append(b.strings, string(f.Bytes))
	return nil
}

func (b *block) readElement(element protobuf.Field) error {
	for i := range b.lists {
		b.lists[i] = b.lists[i][:0]
	}
	err := protobuf.EachField(element.Bytes, func(f protobuf.Field) (err error) {
		isAuthorship := f.Number > elementValues && f.Number < nodeLat
		if !isAuthorship && int(f.Number) < len(b.lists) {
			b.lists[f.Number], err = f.AppendVarints(b.lists[f.Number])
		}
		return err
	})
	if err != nil {
		return err
	}

	switch element.Number {
	case groupNode, groupDense: // one node is written as a list of one would be
		return b.addNodes(b.lists[elementID], b.lists[nodeLat], b.lists[nodeLon])
	case groupWay:
		return b.readWay()
	case groupRelation:
		return b.readRelation()
	}
	return nil
}

// addNodes takes lists in which each number is the step from the one before.
func (b *block) addNodes(ids, lats, lons []uint64) error {
	if len(lats) != len(ids) || len(lons) != len(ids) {
		return protobuf.ErrMalformed
	}
	var id, lat, lon int64
	for i := range ids {
		id += protowire.DecodeZigZag(ids[i])
		lat += protowire.DecodeZigZag(lats[i])
		lon += protowire.DecodeZigZag(lons[i])
		x := nanodegree * (b.lonStart + b.granularity*float64(lon))
		y := nanodegree * (b.latStart + b.granularity*float64(lat))
		b.addNode(osmID(id), orb.Point{x, y})
	}
	return nil
}

func (b *block) readWay() error {
	way, tags, err := b.elementAndTags()
	if err != nil {
		return err
	}
	b.addWay(way, summed(b.lists[wayRefs]), tags)

	// A file may have the places on its ways, and leave the nodes out.
	if len(b.lists[wayLats]) > 0 {
		return b.addNodes(b.lists[wayRefs], b.lists[wayLats], b.lists[wayLons])
	}
	return nil
}

func (b *block) readRelation() error {
	element, tags, err := b.elementAndTags()
	members, roles, kinds := summed(b.lists[relationMembers]), b.lists[relationRoles], b.lists[relationOfKinds]
	if err != nil || len(roles) != len(members) || len(kinds) != len(members) || !b.hasStrings(roles) {
		return protobuf.ErrMalformed
	}
	relation := osmMultipolygon{osmElement: element}
	for i, member := range members {
		if kinds[i] == memberIsWay {
			relation.addWay(member, b.strings[roles[i]])
		}
	}
	b.addRelation(relation, tags)
	return nil
}

func (b *block) elementAndTags() (e osmElement, tags osmTags, err error) {
	ids, keys, values := b.lists[elementID], b.lists[elementKeys], b.lists[elementValues]
	if len(ids) != 1 || len(keys) != len(values) || !b.hasStrings(keys) || !b.hasStrings(values) {
		return e, tags, protobuf.ErrMalformed
	}
	for i, key := range keys {
		tags.add(b.strings[key], b.strings[values[i]])
	}
	return osmElement{id: osmID(ids[0]), line: b.number}, tags, nil
}

func (b *block) hasStrings(indexes []uint64) bool {
	for _, i := range indexes {
		if i >= uint64(len(b.strings)) {
			return false
		}
	}
	return true
}

// summed returns the IDs that a list of steps stands for.
func summed(steps []uint64) []osmID {
	ids := make([]osmID, len(steps))
	var id int64
	for i, step := range steps {
		id += protowire.DecodeZigZag(step)
		ids[i] = osmID(id)
	}
	return ids
}
