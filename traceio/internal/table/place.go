package table

import (
	"bytes"
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A PlaceReader reads the place of a table's row.
type PlaceReader func() (geo.Point, error)

// PlaceReader finds how the table gives its places, and says what units they are in.
func (t *Table) PlaceReader() (PlaceReader, error) {
	read, units := t.placeReader()
	if t.Roles.Has(column.Lat, column.Lon, column.Z) && t.hasHeights() {
		t.UseHeights()
	}
	return read, t.UseUnits(units)
}

// hasHeights reports whether a z beside degrees is more than a receiver's rough altitude.
func (t *Table) hasHeights() bool { return t.Roles.Has(column.Stretch) || t.isChosen(column.Z) }

func (t *Table) placeReader() (PlaceReader, gather.Units) {
	roles := t.Roles
	lat, lon := roles.Index(column.Lat), roles.Index(column.Lon)
	switch {
	case roles.Has(column.Lat, column.Lon) && lat != lon:
		height := axis{index: column.Missing}
		if t.hasHeights() {
			height = t.lengthAxis(column.Z)
		}
		x, y := t.angleAxes(lon, lat)
		return t.coordinateReader(x, y, height), gather.Degrees

	case roles.Has(column.X, column.Y):
		x := t.lengthAxis(column.X)
		read := t.coordinateReader(x, t.lengthAxis(column.Y), t.lengthAxis(column.Z))
		if isOurOwn := roles.Has(column.Stretch); isOurOwn || x.perUnit != 1 {
			return read, gather.Metres
		}
		return read, gather.Unlabelled

	case t.Given.Units == gather.Metres:
		return t.pointReader(), gather.Unlabelled
	}
	return t.pointReader(), gather.Degrees
}

// coordinateReader reads a place from a column for each axis. Z may be missing.
func (t *Table) coordinateReader(x, y, z axis) PlaceReader {
	return func() (p geo.Point, err error) {
		p.X, err = t.coordinate(&x)
		if err != nil && t.NullsAreUsual && IsNull(t.Cell(x.index)) && IsNull(t.Cell(y.index)) {
			return p, ledger.Expected(ledger.NoPosition)
		}
		if err != nil {
			return p, err
		}
		p.Y, err = t.coordinate(&y)
		if err != nil {
			return p, err
		}
		if z.index != column.Missing {
			p.Z, err = t.coordinate(&z)
		}
		return p, err
	}
}

// IsNull reports whether a cell is empty, or says that it has no value.
func IsNull(cell []byte) bool {
	for _, null := range []string{"", "null", "nan", "na", "n/a", "none", `\N`} {
		if bytes.EqualFold(cell, []byte(null)) {
			return true
		}
	}
	return false
}

// pointReader reads a place from one column of WKT. The user may name that as both latitude and longitude.
func (t *Table) pointReader() PlaceReader {
	index := max(t.Roles.Index(column.Point), t.Roles.Index(column.Lat))
	latitudeFirst := t.Roles.Has(column.LatLon)
	if latitudeFirst {
		index = t.Roles.Index(column.LatLon)
	}
	return func() (geo.Point, error) {
		p, ok := parseWKT(t.Cell(index))
		switch {
		case !ok && t.NullsAreUsual && IsNull(t.Cell(index)):
			return p, ledger.Expected(ledger.NoPosition)
		case !ok:
			return p, ledger.Damaged("%.40q is not a point such as POINT(-8.61 41.15)", t.Cell(index))
		case latitudeFirst:
			p.X, p.Y = p.Y, p.X
		}
		return p, nil
	}
}

// roughPlaces returns a function that gives a row's place in metres, closely enough to tell nodes apart.
func (t *Table) roughPlaces(rows []row) func(row) (geo.Point, bool) {
	read, units := t.placeReader()
	inFileUnits := func(r row) (geo.Point, bool) {
		t.row = r
		p, err := read()
		return p, err == nil
	}
	if units == gather.Unlabelled {
		units = t.Given.Units
	}
	if units == gather.NoUnits && areLikeDegrees(rows, inFileUnits) {
		units = gather.Degrees
	}
	if units != gather.Degrees {
		return inFileUnits
	}

	var projection *geo.Projection
	return func(r row) (geo.Point, bool) {
		p, ok := inFileUnits(r)
		place := gather.LatLonOf(p)
		if !ok || !place.Valid() || p == (geo.Point{}) {
			return p, false
		}
		if projection == nil {
			projection = geo.NewProjection(place)
		}
		return projection.Project(place), true
	}
}

// areLikeDegrees reports whether the places would be on the globe, and most lie within a metre were they metres.
func areLikeDegrees(rows []row, placeOf func(row) (geo.Point, bool)) bool {
	var last geo.Point
	near := 0
	for _, r := range rows {
		p, ok := placeOf(r)
		if ok && !gather.LatLonOf(p).Valid() {
			return false
		}
		if ok && math.Hypot(p.X-last.X, p.Y-last.Y) < 1 {
			near++
		}
		last = p
	}
	return 2*near >= len(rows)
}

// parseWKT reads the first two coordinates of a point in well-known text.
func parseWKT(field []byte) (p geo.Point, ok bool) {
	const keyword = "POINT"
	if _, rest, found := bytes.Cut(field, []byte(";")); found {
		field = rest // after SRID=4326
	}
	kind, rest, opened := bytes.Cut(field, []byte("("))
	inside, closed := bytes.CutSuffix(rest, []byte(")"))
	isPoint := len(kind) >= len(keyword) && bytes.EqualFold(kind[:len(keyword)], []byte(keyword))
	if !isPoint || !opened || !closed {
		return p, false
	}

	const fewestAxes, mostAxes = 2, 4 // X and Y, and perhaps Z and M
	words := input.AppendWords(nil, inside)
	if len(words) < fewestAxes || len(words) > mostAxes {
		return p, false
	}
	err := number.ParseInto(words, &p.X, &p.Y)
	return p, err == nil
}
