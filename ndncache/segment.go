package ndncache

import "github.com/ndnroam/ndnroam/internal/tlv"

// CutSegment splits off a segment number, if the name ends with one. What is
// left names the object: "/map/v=3/seg=12" is segment 12 of "/map/v=3".
func (n Name) CutSegment() (object Name, segment uint64, found bool) {
	return n.cutNumber(tlv.SegmentComponent)
}

// CutVersion splits off a version, if the name ends with one: "/map/v=3" is version 3 of "/map".
func (n Name) CutVersion() (unversioned Name, version uint64, found bool) {
	return n.cutNumber(tlv.VersionComponent)
}

func (n Name) cutNumber(typ uint16) (rest Name, number uint64, found bool) {
	parent, last := n.split()
	if last.Type != typ {
		return n, 0, false
	}
	number, isNumber := tlv.Uint(last.Value)
	if !isNumber {
		return n, 0, false
	}
	return parent, number, true
}
