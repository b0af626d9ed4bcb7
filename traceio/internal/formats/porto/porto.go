// Package porto reads the ECML/PKDD 2015 taxi set: a row for each trip, with its
// start in Unix time and its points as [[lon,lat],…].
package porto

import (
	"bytes"
	"errors"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is the Porto taxi set's.
var Format = &format.Format{
	Name:  "porto",
	Table: &format.Table{Fits: fits, Read: read},
}

const (
	// interval is the time between the points of a trip.
	interval = 15
	zone     = "Europe/Lisbon"
	// emptyTrip is the reason for dropping a trip without points.
	emptyTrip = "empty_trip"
)

func fits(roles column.Roles) bool { return roles.Has(column.Polyline, column.Time, column.ID) }

type reader struct {
	*table.Table
	idColumn, timeColumn, polylineColumn int
	// points are those of the row, and block has room for those of many.
	points, block []geo.LatLon
}

func read(t *table.Table) error {
	unitsErr := t.UseUnits(gather.Degrees)
	zoneErr := t.Clock.DefaultTo(zone)
	if err := errors.Join(unitsErr, zoneErr); err != nil {
		return err
	}
	r := reader{
		Table:          t,
		idColumn:       t.Roles.Index(column.ID),
		timeColumn:     t.Roles.Index(column.Time),
		polylineColumn: t.Roles.Index(column.Polyline),
	}
	return t.EachRow(r.readTrip)
}

func (r *reader) readTrip() error {
	start, err := r.Time(r.timeColumn, column.Missing)
	if err != nil {
		return err
	}
	polyline := r.Cell(r.polylineColumn)
	pointCount := bytes.Count(polyline, []byte("[")) - 1
	if pointCount < 0 || !bytes.HasSuffix(polyline, []byte("]")) {
		return ledger.Damaged("the POLYLINE %.40q is cut off or missing", polyline)
	}
	end := start + geo.Seconds(max(0, pointCount-1)*interval)
	if !r.Window.OfferSpan(start, end) {
		return nil // most of a year's file is passed over unparsed
	}

	r.points, err = appendPolyline(r.points[:0], polyline)
	if err != nil {
		return err
	}
	isEmpty := len(r.points) == 0
	if isEmpty && r.Window.Holds(start) {
		r.Ledger.Drop(emptyTrip)
	}
	id := bytes.TrimSuffix(r.Cell(r.idColumn), []byte(".0")) // as pandas writes a whole number
	taxi, err := r.Store.Node(id, gather.Tripped)
	if err != nil || isEmpty {
		return err
	}
	return r.Store.AddTrip(taxi, gather.Trip{Start: start, Interval: interval, Points: r.keep(r.points)})
}

// keep returns a lasting copy of points. Trips share blocks, which spares an allocation for each.
func (r *reader) keep(points []geo.LatLon) []geo.LatLon {
	const smallestBlock, largestBlock = 64, 1 << 14
	if len(r.block)+len(points) > cap(r.block) {
		size := min(2*cap(r.block)+smallestBlock, largestBlock)
		r.block = make([]geo.LatLon, 0, max(len(points), size))
	}
	first := len(r.block)
	r.block = append(r.block, points...)
	return r.block[first:]
}
