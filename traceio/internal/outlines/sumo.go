package outlines

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// readSUMO reads what polyconvert writes.
func (s *Set) readSUMO(file *input.Text) error {
	return xmlfile.EachToken(file, func(token xml.Token) error {
		poly, isStart := token.(xml.StartElement)
		if !isStart || !xmlfile.Named(poly.Name, "poly") {
			return nil
		}
		if !isBuildingInSUMO(strings.ToLower(valueOf(poly, "type"))) {
			return ledger.Expected(notABuilding)
		}

		what := func() string { return fmt.Sprintf("the polygon %.60q", xmlfile.Attribute(poly, "id")) }
		ring, isSound := parseShape(xmlfile.Attribute(poly, "shape"))
		if !isSound {
			return broken(what(), `has a shape that is not a list of "x,y"`)
		}
		return s.add([]orb.Ring{ring}, what)
	})
}

// isBuildingInSUMO takes a polygon's type, such as "building.house". One that has none is a building.
func isBuildingInSUMO(kind string) bool {
	return kind == "" || strings.HasPrefix(kind, "building") && kind != "building.no"
}

// parseShape reads "x,y x,y,z …", and closes the ring as SUMO does.
func parseShape(shape []byte) (ring orb.Ring, isSound bool) {
	corners := bytes.Fields(shape)
	if len(corners) == 0 {
		return nil, false
	}
	ring = make(orb.Ring, 0, len(corners)+1)
	for _, corner := range corners {
		first, rest, _ := bytes.Cut(corner, []byte(","))
		second, _, _ := bytes.Cut(rest, []byte(","))
		p, isPoint := parsePoint(first, second)
		if !isPoint {
			return nil, false
		}
		ring = append(ring, p)
	}
	return append(ring, ring[0]), true
}

func parsePoint(xText, yText []byte) (p orb.Point, isPoint bool) {
	x, xIsNumber := number.Parse(xText, number.EitherMark)
	y, yIsNumber := number.Parse(yText, number.EitherMark)
	return orb.Point{x, y}, xIsNumber && yIsNumber
}
