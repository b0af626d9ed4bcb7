// Package gpx reads the tracks of a GPX file. Its waypoints and routes are plans, and are passed over.
package gpx

import (
	"bytes"
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/logbook"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// Format is GPX.
var Format = &format.Format{
	Name: "gpx",
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Opening, Found: isGPX}},
		Read:  read,
	},
}

func isGPX(head *input.Head) bool { return head.OpensWith("<") && head.Contains("<gpx") }

type reader struct {
	book *logbook.Book
	// when is the time of the track point being read.
	when              []byte
	sawTrack, sawPlan bool
}

func read(file *input.Text) error {
	book, err := logbook.New(file)
	if err != nil {
		return err
	}
	r := reader{book: book}
	if err := xmlfile.EachElement(file, r.opened, r.closed); err != nil {
		return err
	}
	const onlyPlans = "%s has waypoints or routes, and no track"
	switch {
	case r.sawTrack || !r.sawPlan:
	case file.Several:
		file.Ledger.Warn(onlyPlans+", so it was passed over", file.Name)
	default:
		return fmt.Errorf(onlyPlans+"; export the recorded track, or save fixed places as CSV or GeoJSON", file.Name)
	}
	return book.Close()
}

func (r *reader) opened(e *xmlfile.Element) error {
	switch e.Name {
	case "trk":
		r.book.StartTrack()
	case "trkseg":
		r.book.StartSegment()
	case "trkpt":
		r.when = nil
		r.sawTrack = true
	case "wpt", "rtept":
		r.sawPlan = true
	}
	return nil
}

func (r *reader) closed(e *xmlfile.Element) error {
	switch {
	case e.Name == "name" && e.Parent == "trk":
		r.book.NameTrack(e.Text)
	case e.Name == "time" && e.Parent == "trkpt":
		r.when = bytes.Clone(e.Text)
	case e.Name == "trkpt":
		var p geo.Point
		coordinates := [][]byte{xmlfile.Attribute(e.Start, "lon"), xmlfile.Attribute(e.Start, "lat")}
		if err := number.ParseInto(coordinates, &p.X, &p.Y); err != nil {
			return err
		}
		return r.book.AddWritten(r.when, p)
	}
	return nil
}
