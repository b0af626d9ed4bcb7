package traceio

import (
	"bytes"
	"encoding/xml"
)

// readGPX reads the track points of a GPX file as one node: a file is the log
// of one device. Its waypoints and routes are plans, and are passed over.
func (r *reader) readGPX() error {
	if err := r.use(degrees); err != nil {
		return err
	}
	var point xml.StartElement
	var when []byte
	inPoint, inTime := false, false
	return r.eachToken(func(token xml.Token) error {
		switch e := token.(type) {
		case xml.StartElement:
			if inTime = inPoint && named(e.Name, "time") && len(when) == 0; named(e.Name, "trkpt") {
				point, when, inPoint = e, nil, true
			}
		case xml.CharData:
			if inTime {
				when = append(when, e...)
			}
		case xml.EndElement:
			if inTime = false; named(e.Name, "trkpt") {
				inPoint = false
				return r.addTrackPoint(point, bytes.TrimSpace(when))
			}
		}
		return nil
	})
}

func (r *reader) addTrackPoint(point xml.StartElement, when []byte) (err error) {
	if len(when) == 0 {
		r.drop(noTime, 1)
		return nil
	}
	var f fix
	if err := parseNumbers([][]byte{attribute(point, "lon"), attribute(point, "lat")}, &f.X, &f.Y); err != nil {
		return err
	}
	if f.T, err = r.clock.read(when, eitherMark); err != nil {
		return err
	}
	n, err := r.node([]byte(r.stem()), measured)
	if err != nil {
		return err
	}
	return r.add(n, f)
}
