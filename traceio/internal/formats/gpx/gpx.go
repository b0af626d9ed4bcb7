// Package gpx reads the track points of a GPX file as one node: a file is the log
// of one device. Its waypoints and routes are plans, and are passed over.
package gpx

import (
	"bytes"
	"encoding/xml"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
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
	*input.Text
	// point is the track point being read, and when the text of its first time.
	point           xml.StartElement
	when            []byte
	inPoint, inTime bool
}

func read(file *input.Text) error {
	if err := file.UseUnits(gather.Degrees); err != nil {
		return err
	}
	r := reader{Text: file}
	return xmlfile.EachToken(file, r.readToken)
}

func (r *reader) readToken(token xml.Token) error {
	switch e := token.(type) {
	case xml.StartElement:
		r.inTime = r.inPoint && xmlfile.Named(e.Name, "time") && len(r.when) == 0
		if xmlfile.Named(e.Name, "trkpt") {
			r.point = e
			r.when = nil
			r.inPoint = true
		}
	case xml.CharData:
		if r.inTime {
			r.when = append(r.when, e...)
		}
	case xml.EndElement:
		r.inTime = false
		if xmlfile.Named(e.Name, "trkpt") {
			r.inPoint = false
			return r.addPoint()
		}
	}
	return nil
}

func (r *reader) addPoint() (err error) {
	when := bytes.TrimSpace(r.when)
	if len(when) == 0 {
		r.Ledger.Drop(ledger.NoTime)
		return nil
	}
	var f gather.Fix
	coordinates := [][]byte{xmlfile.Attribute(r.point, "lon"), xmlfile.Attribute(r.point, "lat")}
	if err := number.ParseInto(coordinates, &f.X, &f.Y); err != nil {
		return err
	}
	f.T, err = r.Clock.Read(when, number.EitherMark)
	if err != nil {
		return err
	}
	n, err := r.Store.Node([]byte(r.Stem()), gather.Measured)
	if err != nil {
		return err
	}
	return r.Store.Add(n, f)
}
