// Package kml reads the tracks of a KML file. In a file without any, the points
// are read as a table: fixed nodes, unless their times make tracks.
package kml

import (
	"bytes"
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/logbook"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// Format is KML. A KMZ file is a zip file of it.
var Format = &format.Format{
	Name: "kml",
	Text: &format.Text{
		Clues:   []format.Clue{{Strength: format.Opening, Found: isKML}},
		Records: records,
	},
}

// longestTrack is the limit on a track, whose times all come before its places and so are held.
const longestTrack = 10_000_000

func isKML(head *input.Head) bool { return head.OpensWith("<") && head.Contains("<kml") }

type reader struct {
	*input.Text
	book *logbook.Book
	pins pins

	// These are of the track being read.
	whens, coords [][]byte
	// joinsTracks is set in a MultiTrack whose node moves on from each track to the next.
	joinsTracks  bool
	untimedLines int
}

func records(file *input.Text) table.Records {
	return table.Records{PlaceID: pinID, Each: func(sink *table.Sink) error {
		book, err := logbook.New(file)
		if err != nil {
			return err
		}
		r := reader{Text: file, book: book, pins: pins{sink: sink}}
		if err := xmlfile.EachElement(file, r.opened, r.closed); err != nil {
			return err
		}
		return r.finish()
	}}
}

func (r *reader) opened(e *xmlfile.Element) error {
	r.pins.opened(e)
	switch e.Name {
	case "placemark":
		r.book.StartTrack()
		r.joinsTracks = false
	case "track":
		if !r.joinsTracks {
			r.book.StartSegment()
		}
		r.whens = r.whens[:0]
		r.coords = r.coords[:0]
	case "linestring":
		r.untimedLines++
	}
	return nil
}

func (r *reader) closed(e *xmlfile.Element) error {
	switch {
	case e.Name == "name" && e.Parent == "placemark":
		r.book.NameTrack(e.Text)
	case e.Name == "interpolate":
		r.joinsTracks = string(e.Text) == "1" || string(e.Text) == "true"
	case e.Name == "when" && e.Parent == "track":
		r.whens = append(r.whens, bytes.Clone(e.Text))
	case e.Name == "coord" && e.Parent == "track":
		r.coords = append(r.coords, bytes.Clone(e.Text))
	case e.Name == "track":
		return r.addTrack(e.Line)
	}
	if max(len(r.whens), len(r.coords)) > longestTrack {
		return fmt.Errorf("the track has over %d points, the limit; split it", longestTrack)
	}
	return r.pins.closed(e, !r.book.IsEmpty())
}

// addTrack pairs the times with the places.
func (r *reader) addTrack(line int) error {
	if len(r.whens) != len(r.coords) && len(r.whens) > 0 {
		return ledger.Damaged("the track has %d times and %d places", len(r.whens), len(r.coords))
	}
	for i, coord := range r.coords {
		var when []byte
		if len(r.whens) > 0 {
			when = r.whens[i]
		}
		if err := r.Settle(line, r.addPoint(when, coord)); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) addPoint(when, coord []byte) error {
	words := coordinatesOf(coord)
	if len(words) == 0 {
		return ledger.Expected(ledger.NoPosition)
	}
	if len(words) < 2 {
		return ledger.Damaged("%.40q is not a longitude and a latitude", coord)
	}
	var p geo.Point
	if err := number.ParseInto(words, &p.X, &p.Y); err != nil {
		return err
	}
	return r.book.AddWritten(when, p)
}

// coordinatesOf parts a track's coordinates at spaces, and a point's at commas.
func coordinatesOf(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return r == ',' || r <= ' ' })
}

func (r *reader) finish() error {
	switch {
	case !r.book.IsEmpty() && r.pins.passedOver() > 0:
		r.Ledger.Note("%s: read its tracks, and not the %s beside them", r.Name, text.Counted(r.pins.passedOver(), "point"))
	case r.book.IsEmpty() && r.untimedLines > 0 && r.pins.count == 0:
		return fmt.Errorf("%s: its lines have no times; export it as a track (gx:Track), or as GPX", r.Name)
	case r.book.IsEmpty() && r.untimedLines > 0:
		r.Ledger.Note("%s: read its points, and not its %d lines, which have no times", r.Name, r.untimedLines)
	}
	if !r.book.IsEmpty() {
		return r.book.Close()
	}
	return r.pins.release()
}
