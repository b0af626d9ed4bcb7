package outlines

import (
	"bytes"
	"encoding/xml"
	"fmt"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// readSUMO reads what polyconvert writes. A polygon is a building if its type starts so, or if it has none.
func (s *Set) readSUMO(file *input.Text) error {
	return xmlfile.EachToken(file, func(token xml.Token) error {
		poly, isStart := token.(xml.StartElement)
		if !isStart || !xmlfile.Named(poly.Name, "poly") {
			return nil
		}
		kind := bytes.ToLower(xmlfile.Attribute(poly, "type"))
		if len(kind) > 0 && !bytes.HasPrefix(kind, []byte("building")) {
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
