package gtfs

import (
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

type stop struct {
	id    string
	place geo.Point // longitude and latitude
}

type shape struct {
	id     string
	points []shapePoint
}

type shapePoint struct {
	sequence float64
	place    geo.Point
}

// shape returns the shape with an ID, and makes it if it is new. A blank ID has none.
func (f *feed) shape(id []byte) *shape {
	if len(id) > 0 && f.shapes[string(id)] == nil {
		f.shapes[string(id)] = &shape{id: string(id)}
	}
	return f.shapes[string(id)]
}

func (f *feed) parsePlace(lon, lat []byte) (p geo.Point, err error) {
	if err := number.ParseInto([][]byte{lon, lat}, &p.X, &p.Y); err != nil {
		return p, err
	}
	return p, f.Store.Survey.Check(p)
}

func (f *feed) readStops() error {
	return f.eachRow("stops.txt", "stop_id stop_lon stop_lat", func(row [][]byte) error {
		id := row[0]
		lon, lat := row[1], row[2]
		if len(lon) == 0 && len(lat) == 0 {
			return nil // a node inside a station has no place
		}
		place, err := f.parsePlace(lon, lat)
		if err != nil {
			return err
		}
		f.stops[string(id)] = &stop{id: string(id), place: place}
		return nil
	})
}

func (f *feed) readShapes() error {
	const columns = "shape_id shape_pt_lon shape_pt_lat shape_pt_sequence"
	err := f.eachRow("shapes.txt?", columns, func(row [][]byte) (err error) {
		id := row[0]
		lon, lat := row[1], row[2]
		sequence := row[3:]
		var p shapePoint
		p.place, err = f.parsePlace(lon, lat)
		if err != nil {
			return err
		}
		if err := number.ParseInto(sequence, &p.sequence); err != nil {
			return err
		}
		if s, isUsed := f.shapes[string(id)]; isUsed {
			s.points = append(s.points, p)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, s := range f.shapes {
		slices.SortStableFunc(s.points, func(a, b shapePoint) int { return cmp.Compare(a.sequence, b.sequence) })
	}
	return nil
}
