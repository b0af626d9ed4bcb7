package traceio

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
)

// portoInterval is the time between the points of a trip.
const portoInterval = 15

// readPorto reads the ECML/PKDD 2015 taxi set: a row for each trip, with its
// start in Unix time and its points as [[lon,lat],…].
func (t *table) readPorto() error {
	if err := errors.Join(t.use(degrees), t.clock.defaultTo("Europe/Lisbon")); err != nil {
		return err
	}
	idColumn, timeColumn, polylineColumn := t.column("id"), t.column("time"), t.column("polyline")
	var points, block []lonLat
	return t.eachRow(func() error {
		start, err := t.time(timeColumn, -1)
		if err != nil {
			return err
		}
		polyline := t.cell(polylineColumn)
		count := bytes.Count(polyline, []byte("[")) - 1
		if count < 0 || !bytes.HasSuffix(polyline, []byte("]")) {
			return damaged("the POLYLINE %.40q is cut off or missing", polyline)
		}
		if !t.window.touches(start, start+geo.Seconds(max(0, count-1)*portoInterval)) {
			return nil // most of a year's file is passed over unparsed
		}
		if points, err = appendPolyline(points[:0], polyline); err != nil {
			return err
		}
		if len(points) == 0 && t.window.holds(start) {
			t.drop(emptyTrip, 1)
		}
		n, err := t.node(bytes.TrimSuffix(t.cell(idColumn), []byte(".0")), tripped)
		if err != nil || len(points) == 0 {
			return err
		}
		if len(block)+len(points) > cap(block) {
			block = make([]lonLat, 0, max(len(points), min(2*cap(block)+64, 1<<14)))
		}
		block = append(block, points...)
		return t.addJourney(n, journey{start, block[len(block)-len(points):]})
	})
}

// A journey holds a trip's points in less than half the space of fixes.
type journey struct {
	start  geo.Seconds
	points []lonLat
}

type lonLat struct{ lon, lat float64 }

func (p lonLat) valid() bool { return geo.LatLon{Lat: p.lat, Lon: p.lon}.Valid() }

func (r *reader) addJourney(n *node, j journey) (firstFault error) {
	for _, p := range j.points {
		if firstFault != nil && !p.valid() {
			r.drop(badPosition, 1)
		} else if err := r.checkPosition(geo.Point{X: p.lon, Y: p.lat}); err != nil {
			firstFault = err
		}
	}
	n.journeys = append(n.journeys, j)
	return cmp.Or(r.count(len(j.points)), firstFault)
}

// appendJourneys appends the fixes of a node's journeys.
func appendJourneys(fixes []fix, journeys []journey) []fix {
	for _, j := range journeys {
		for i, p := range j.points {
			if p.valid() {
				fixes = append(fixes, fix{geo.Waypoint{T: j.start + geo.Seconds(i*portoInterval), Point: geo.Point{X: p.lon, Y: p.lat}}, int64(j.start)})
			}
		}
	}
	return fixes
}

func appendPolyline(points []lonLat, polyline []byte) ([]lonLat, error) {
	rest := polyline
	take := func(c byte) bool {
		for len(rest) > 0 && rest[0] == ' ' {
			rest = rest[1:]
		}
		found := len(rest) > 0 && rest[0] == c
		if found {
			rest = rest[1:]
		}
		return found
	}
	number := func(x *float64, end byte) bool {
		var length int
		if *x, length = scanDecimal(rest); length > 0 && length < len(rest) && rest[length] == end {
			rest = rest[length+1:]
			return true
		}
		field, after, found := bytes.Cut(rest, []byte{end})
		value, err := strconv.ParseFloat(string(bytes.TrimSpace(field)), 64)
		*x, rest = value, after
		return found && err == nil
	}
	sound := take('[')
	for more := sound && !take(']'); more && sound; {
		var p lonLat
		sound = take('[') && number(&p.lon, ',') && number(&p.lat, ']')
		points = append(points, p)
		if more = take(','); !more {
			sound = sound && take(']')
		}
	}
	if !sound || len(rest) > 0 {
		return nil, damaged("the POLYLINE is not a list of [lon,lat] from its point %d on", max(1, len(points)))
	}
	return points, nil
}
