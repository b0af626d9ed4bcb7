package traceio

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
)

// readFixes reads a table with a row for each fix.
func (t *table) readFixes() error {
	place, err := t.placeReader()
	if err != nil {
		return err
	}
	idColumn, timeColumn, dateColumn, stretchColumn := t.column("id"), t.column("time"), t.column("date"), t.column("stretch")
	id, kind := []byte(t.stem()), measured
	if idColumn < 0 && !t.several {
		t.note("%s has no column of IDs, so it is one node; --columns id=… names one", t.file.Name)
	}
	if stretchColumn >= 0 {
		// Our own tables say where each path breaks, and their legs may be of any length.
		kind, t.window.margin = sampled, max(t.window.margin, day)
	}
	return t.eachRow(func() (err error) {
		var f fix
		if f.Point, err = place(); err != nil {
			return err
		}
		if f.T, err = t.time(timeColumn, dateColumn); err != nil {
			return err
		}
		if stretchColumn >= 0 {
			stretch, err := t.number(stretchColumn, "stretch")
			if f.part = int64(stretch); err != nil {
				return err
			}
		}
		if idColumn >= 0 {
			id = t.cell(idColumn)
		}
		n, err := t.node(id, kind)
		if err != nil {
			return err
		}
		return t.add(n, f)
	})
}

// placeReader returns the function that reads a row's place, however the table gives it.
func (t *table) placeReader() (func() (geo.Point, error), error) {
	pair := func(x, y, z int, xName, yName string) func() (geo.Point, error) {
		return func() (p geo.Point, err error) {
			if p.X, err = t.number(x, xName); err == nil {
				p.Y, err = t.number(y, yName)
			}
			if err == nil && z >= 0 {
				p.Z, err = t.number(z, "z")
			}
			return p, err
		}
	}
	switch {
	case has(t.columns, "lat", "lon") && t.column("lat") != t.column("lon"):
		return pair(t.column("lon"), t.column("lat"), -1, "longitude", "latitude"), t.use(degrees)
	case has(t.columns, "x", "y") && has(t.columns, "stretch"):
		return pair(t.column("x"), t.column("y"), t.column("z"), "x", "y"), t.use(metres)
	case has(t.columns, "x", "y"):
		return pair(t.column("x"), t.column("y"), t.column("z"), "x", "y"), t.use(unlabelled)
	}
	column, swapped := max(t.column("point"), t.column("lat")), has(t.columns, "latlon")
	if swapped {
		column = t.column("latlon")
	}
	u := degrees
	if t.Units == "metres" {
		u = metres
	}
	return func() (geo.Point, error) {
		p, ok := parseWKT(t.cell(column))
		if !ok {
			return p, damaged("%.40q is not a point such as POINT(-8.61 41.15)", t.cell(column))
		}
		if swapped {
			p.X, p.Y = p.Y, p.X
		}
		return p, nil
	}, t.use(u)
}

func parseWKT(field []byte) (geo.Point, bool) {
	if _, rest, found := bytes.Cut(field, []byte(";")); found {
		field = rest // after SRID=4326
	}
	kind, inside, found := bytes.Cut(field, []byte("("))
	if !found || len(kind) < 5 || !bytes.EqualFold(kind[:5], []byte("POINT")) || !bytes.HasSuffix(inside, []byte(")")) {
		return geo.Point{}, false
	}
	words := appendWords(nil, inside[:len(inside)-1])
	var p geo.Point
	ok := len(words) >= 2 && len(words) <= 4 && parseNumbers(words, &p.X, &p.Y) == nil
	return p, ok
}

// readPlaces reads a table of fixed nodes.
func (t *table) readPlaces() error {
	place, err := t.placeReader()
	if err != nil {
		return err
	}
	if t.Format == "" {
		t.note("%s has no column of times, so its rows are fixed nodes; --columns time=… names one", t.file.Name)
	}
	idColumn, rows := t.column("id"), 0
	if idColumn < 0 {
		idColumn = t.column("name")
	}
	return t.eachRow(func() error {
		rows++
		p, err := place()
		if err != nil {
			return err
		}
		if idColumn < 0 {
			return t.addPlace(strconv.AppendInt(nil, int64(rows), 10), p)
		}
		return t.addPlace(t.cell(idColumn), p)
	})
}

func (r *reader) addPlace(id []byte, p geo.Point) error {
	n, err := r.localNode(id, placed)
	switch {
	case err != nil:
		return err
	case len(n.fixes) == 0:
		return r.add(n, fix{Waypoint: geo.Waypoint{Point: p}})
	case n.fixes[0].Point != p:
		return fmt.Errorf("node %.60q is in two places; if it moves, name the column of times with --columns time=…", id)
	}
	r.drop(duplicate, 1)
	return nil
}
