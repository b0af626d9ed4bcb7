package table

import (
	"bytes"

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
	roles := t.Roles
	lat, lon := roles.Index(column.Lat), roles.Index(column.Lon)
	switch {
	case roles.Has(column.Lat, column.Lon) && lat != lon:
		read := t.coordinateReader(lon, lat, column.Missing, "longitude", "latitude")
		return read, t.UseUnits(gather.Degrees)

	case roles.Has(column.X, column.Y):
		read := t.coordinateReader(roles.Index(column.X), roles.Index(column.Y), roles.Index(column.Z), "x", "y")
		if isOurOwn := roles.Has(column.Stretch); isOurOwn {
			return read, t.UseUnits(gather.Metres)
		}
		return read, t.UseUnits(gather.Unlabelled)

	case t.Given.Units == gather.Metres:
		return t.pointReader(), t.UseUnits(gather.Metres)
	}
	return t.pointReader(), t.UseUnits(gather.Degrees)
}

// coordinateReader reads a place from a column for each axis. Z may be missing.
func (t *Table) coordinateReader(x, y, z int, xName, yName string) PlaceReader {
	return func() (p geo.Point, err error) {
		p.X, err = t.Number(x, xName)
		if err != nil {
			return p, err
		}
		p.Y, err = t.Number(y, yName)
		if err != nil {
			return p, err
		}
		if z != column.Missing {
			p.Z, err = t.Number(z, "z")
		}
		return p, err
	}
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
		if !ok {
			return p, ledger.Damaged("%.40q is not a point such as POINT(-8.61 41.15)", t.Cell(index))
		}
		if latitudeFirst {
			p.X, p.Y = p.Y, p.X
		}
		return p, nil
	}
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
