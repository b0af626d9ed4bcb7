// Package tcx reads the activities and courses of Garmin's TCX files.
package tcx

import (
	"bytes"
	"cmp"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/logbook"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// Format is TCX.
var Format = &format.Format{
	Name: "tcx",
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Opening, Found: isTCX}},
		Read:  read,
	},
}

func isTCX(head *input.Head) bool {
	return head.OpensWith("<") && head.Contains("<TrainingCenterDatabase")
}

type reader struct {
	book *logbook.Book
	// tracksInLap counts those so far. A lap goes on where the last ended, but a second track follows a pause.
	tracksInLap int
	// These are of the point being read.
	when, lon, lat []byte
}

func read(file *input.Text) error {
	book, err := logbook.New(file)
	if err != nil {
		return err
	}
	r := reader{book: book}
	readErr := xmlfile.EachElement(file, r.opened, r.closed)
	return cmp.Or(readErr, book.Close())
}

func (r *reader) opened(e *xmlfile.Element) error {
	switch e.Name {
	case "activity", "course", "run":
		r.book.StartTrack()
		r.tracksInLap = 0
	case "lap":
		r.tracksInLap = 0
	case "track":
		r.tracksInLap++
		if r.tracksInLap > 1 {
			r.book.StartSegment()
		}
	case "trackpoint":
		r.when = nil
		r.lon = nil
		r.lat = nil
	}
	return nil
}

func (r *reader) closed(e *xmlfile.Element) error {
	switch {
	case e.Name == "id" && e.Parent == "activity", e.Name == "name" && e.Parent == "course":
		r.book.NameTrack(e.Text)
	case e.Name == "time" && e.Parent == "trackpoint":
		r.when = bytes.Clone(e.Text)
	case e.Name == "longitudedegrees":
		r.lon = bytes.Clone(e.Text)
	case e.Name == "latitudedegrees":
		r.lat = bytes.Clone(e.Text)
	case e.Name == "trackpoint":
		return r.addPoint()
	}
	return nil
}

func (r *reader) addPoint() error {
	if len(r.lon) == 0 && len(r.lat) == 0 {
		return ledger.Expected(ledger.NoPosition) // it has only a pulse, or a cadence
	}
	var p geo.Point
	if err := number.ParseInto([][]byte{r.lon, r.lat}, &p.X, &p.Y); err != nil {
		return err
	}
	return r.book.AddWritten(r.when, p)
}
