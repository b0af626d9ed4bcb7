package kml

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/table"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// pinID is the field with a point's name, or else its number.
const pinID = "placemark"

// mostHeld is the number of points that wait to see whether the file has a track.
const mostHeld = 100_000

// pins makes records of the placemarks that are points. Beside a track, they only mark its start or its sights.
type pins struct {
	sink *table.Sink
	// count is the number so far, of which so many were given to the sink.
	count, given int
	held         []pin

	// folders are the names of those around the placemark being read.
	folders []string
	// These are of that placemark.
	name     string
	fields   []table.Field
	hasPoint bool
	dataName string
}

type pin struct {
	line   int
	fields []table.Field
}

func (p *pins) passedOver() int { return p.count - p.given }

func (p *pins) opened(e *xmlfile.Element) {
	switch e.Name {
	case "folder", "document":
		p.folders = append(p.folders, "")
	case "placemark":
		p.name = ""
		p.fields = nil
		p.hasPoint = false
	case "data", "simpledata":
		p.dataName = string(xmlfile.Attribute(e.Start, "name"))
	}
}

func (p *pins) closed(e *xmlfile.Element, hasTrack bool) error {
	switch {
	case e.Name == "folder", e.Name == "document":
		p.folders = p.folders[:len(p.folders)-1]
	case e.Name == "name" && (e.Parent == "folder" || e.Parent == "document"):
		p.folders[len(p.folders)-1] = string(e.Text)
	case e.Name == "name" && e.Parent == "placemark":
		p.name = string(e.Text)
	case e.Name == "when" && e.Parent == "timestamp", e.Name == "begin" && e.Parent == "timespan":
		p.add("timestamp", e.Text)
	case e.Name == "value" && e.Parent == "data", e.Name == "simpledata":
		p.add(p.dataName, e.Text)
	case e.Name == "coordinates" && e.Parent == "point":
		p.addPlace(coordinatesOf(e.Text))
	case e.Name == "placemark" && p.hasPoint:
		return p.finishPin(e.Line, hasTrack)
	}
	return nil
}

func (p *pins) add(name string, value []byte) {
	const mostFields = 1000
	if len(p.fields) < mostFields {
		p.fields = append(p.fields, table.Field{Name: name, Value: bytes.Clone(value)})
	}
}

// addPlace puts the place first, so that it outranks any data of the same name.
func (p *pins) addPlace(coordinates [][]byte) {
	coordinates = append(coordinates, nil, nil)
	place := []table.Field{
		{Name: "longitude", Value: bytes.Clone(coordinates[0])},
		{Name: "latitude", Value: bytes.Clone(coordinates[1])},
	}
	p.fields = append(place, p.fields...)
	p.hasPoint = true
}

func (p *pins) finishPin(line int, hasTrack bool) error {
	p.count++
	if hasTrack {
		return nil
	}
	p.add("name", []byte(p.name))
	p.add("folder", []byte(strings.Trim(strings.Join(p.folders, "/"), "/")))
	p.add(pinID, []byte(cmp.Or(p.name, strconv.Itoa(p.count))))
	p.held = append(p.held, pin{line: line, fields: p.fields})
	if p.given > 0 || len(p.held) == mostHeld {
		return p.release()
	}
	return nil
}

// release gives the sink the points that are held.
func (p *pins) release() error {
	for _, held := range p.held {
		p.given++
		if err := p.sink.Add(held.line, held.fields); err != nil {
			return err
		}
	}
	p.held = p.held[:0]
	return nil
}
