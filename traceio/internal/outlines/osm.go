package outlines

import (
	"math"

	"github.com/paulmach/orb"
)

// An osmMap is what is kept of an OpenStreetMap file until its end. Any node may be a corner,
// and any way a part of a multipolygon, which comes later. So all are kept, in little room.
type osmMap struct {
	nodes []osmNode
	ways  []osmWay
	// refs has the nodes of all the ways, one way after another.
	refs []osmID
	// tagged has the ways that are tagged as buildings.
	tagged        []osmElement
	multipolygons []osmMultipolygon
}

type osmID int64

type osmNode struct {
	id osmID
	at osmPlace
}

// An osmPlace is in OpenStreetMap's own steps of 10⁻⁷ degrees.
type osmPlace struct{ lon, lat int32 }

const stepsPerDegree = 1e7

func (p osmPlace) point() orb.Point {
	return orb.Point{float64(p.lon) / stepsPerDegree, float64(p.lat) / stepsPerDegree}
}

// An osmWay has the refs from start to end.
type osmWay struct {
	id         osmID
	start, end int32
}

// An osmElement is a way or a relation.
type osmElement struct {
	id osmID
	// line is where the file has it: in a PBF, the number of its block.
	line int
}

// An osmMultipolygon is an area whose rings are made of ways.
type osmMultipolygon struct {
	osmElement
	outer, inner []osmID
	isTagged     bool
}

// addWay takes a member, of which any role but "inner" means an outer one.
func (p *osmMultipolygon) addWay(id osmID, role string) {
	if role == "inner" {
		p.inner = append(p.inner, id)
	} else {
		p.outer = append(p.outer, id)
	}
}

// underground is the location of a building, such as a station of the metro, that stands in nobody's way.
const underground = "underground"

// osmTags is what the tags of a way or a relation say.
type osmTags struct{ hasBuilding, isUnderground, isMultipolygon bool }

func (t *osmTags) isBuilding() bool { return t.hasBuilding && !t.isUnderground }

func (t *osmTags) add(key, value string) {
	switch key {
	case "building":
		t.hasBuilding = !isNo(value)
	case "location":
		t.isUnderground = value == underground
	case "type":
		t.isMultipolygon = value == "multipolygon"
	}
}

// addNode passes over one that is off the globe, whose buildings will then be broken.
func (m *osmMap) addNode(id osmID, at orb.Point) {
	if isOnGlobe(at.Bound()) {
		lon := int32(math.Round(at.Lon() * stepsPerDegree))
		lat := int32(math.Round(at.Lat() * stepsPerDegree))
		m.nodes = append(m.nodes, osmNode{id: id, at: osmPlace{lon: lon, lat: lat}})
	}
}

func (m *osmMap) addWay(way osmElement, refs []osmID, tags osmTags) {
	start := len(m.refs)
	m.refs = append(m.refs, refs...)
	m.ways = append(m.ways, osmWay{id: way.id, start: int32(start), end: int32(len(m.refs))})
	if tags.isBuilding() {
		m.tagged = append(m.tagged, way)
	}
}

func (m *osmMap) addRelation(relation osmMultipolygon, tags osmTags) {
	if tags.isMultipolygon {
		relation.isTagged = tags.isBuilding()
		m.multipolygons = append(m.multipolygons, relation)
	}
}

func (m *osmMap) checkSize() error {
	if max(len(m.nodes), len(m.refs)) > mostCorners {
		return errTooLarge
	}
	return nil
}
