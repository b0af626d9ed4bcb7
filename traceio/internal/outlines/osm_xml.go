package outlines

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// An osmXMLReader follows the elements of a file from the API, an editor or Overpass.
type osmXMLReader struct {
	osmMap
	set *Set

	// These are of the way or the relation that is open.
	relation  osmMultipolygon
	tags      osmTags
	isDeleted bool
	// open is the way, or the relation's member, to which openRefs belong.
	open     osmElement
	openRefs []osmID
	// lastMadeUp counts up from the least ID, for the corners that Overpass gives without one.
	lastMadeUp osmID
}

func (s *Set) readOSMXML(file *input.Text) error {
	r := osmXMLReader{set: s, lastMadeUp: math.MinInt64}
	if err := xmlfile.EachElement(file, r.opened, r.closed); err != nil {
		return err
	}
	return s.addAllOf(&r.osmMap, &file.Source)
}

func (r *osmXMLReader) opened(e *xmlfile.Element) error {
	switch e.Name {
	case "bounds":
		r.readBounds(e)
	case "node":
		r.readPlace(idIn(e.Start, "id"), e.Start)
	case "way", "relation":
		r.open = osmElement{id: idIn(e.Start, "id"), line: e.Line}
		r.openRefs = r.openRefs[:0]
		r.relation = osmMultipolygon{osmElement: r.open}
		r.tags = osmTags{}
		r.isDeleted = valueOf(e.Start, "action") == "delete" || valueOf(e.Start, "visible") == "false"
	case "member":
		r.open = osmElement{id: idIn(e.Start, "ref"), line: e.Line}
		r.openRefs = r.openRefs[:0]
		if valueOf(e.Start, "type") == "way" {
			r.relation.addWay(r.open.id, valueOf(e.Start, "role"))
		}
	case "nd":
		r.readRef(e.Start)
	case "tag":
		r.tags.add(valueOf(e.Start, "k"), valueOf(e.Start, "v"))
	}
	return r.checkSize()
}

func (r *osmXMLReader) closed(e *xmlfile.Element) error {
	switch {
	case e.Name == "remark" && bytes.HasPrefix(e.Text, []byte("runtime error")):
		return fmt.Errorf("the download is incomplete, for Overpass says %.100q; ask again, for a smaller area or with a longer timeout", e.Text)
	case r.isDeleted:
	case e.Name == "way":
		r.addWay(r.open, r.openRefs, r.tags)
	case e.Name == "member" && len(r.openRefs) > 0:
		r.addWay(r.open, r.openRefs, osmTags{})
	case e.Name == "relation":
		r.addRelation(r.relation, r.tags)
	}
	return nil
}

// readBounds takes those of the file. Overpass also gives each way its own.
func (r *osmXMLReader) readBounds(e *xmlfile.Element) {
	least, hasLeast := pointIn(e.Start, "minlon", "minlat")
	most, hasMost := pointIn(e.Start, "maxlon", "maxlat")
	if e.Parent == "osm" && hasLeast && hasMost {
		r.set.state(orb.Bound{Min: least, Max: most})
	}
}

func (r *osmXMLReader) readRef(nd xml.StartElement) {
	id := idIn(nd, "ref")
	if valueOf(nd, "ref") == "" {
		r.lastMadeUp++
		id = r.lastMadeUp
	}
	r.readPlace(id, nd)
	r.openRefs = append(r.openRefs, id)
}

func (r *osmXMLReader) readPlace(id osmID, e xml.StartElement) {
	if at, hasPlace := pointIn(e, "lon", "lat"); hasPlace {
		r.addNode(id, at)
	}
}

// idIn returns 0, which nothing has, for an ID that cannot be read.
func idIn(e xml.StartElement, name string) osmID {
	id, _ := strconv.ParseInt(valueOf(e, name), 10, 64)
	return osmID(id)
}

func pointIn(e xml.StartElement, x, y string) (p orb.Point, isPoint bool) {
	return parsePoint(xmlfile.Attribute(e, x), xmlfile.Attribute(e, y))
}

func valueOf(e xml.StartElement, name string) string { return string(xmlfile.Attribute(e, name)) }
