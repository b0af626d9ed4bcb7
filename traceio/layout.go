package traceio

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

const (
	delimiters   = "\t;,| "
	longestTitle = 30 // lines
)

// recogniseTable finds the delimiter, the headings if any, and the meaning of the columns.
func (r *reader) recogniseTable() (*table, error) {
	lines, whole := r.head()
	if !whole && len(lines) > 2 {
		lines = lines[:len(lines)-1]
	}
	for i := range min(len(lines), longestTitle) {
		for _, delimiter := range []byte(delimiters) {
			fields, count := splitHeadings(lines[i:], delimiter)
			t := &table{reader: r, delimiter: delimiter, skip: i + count, headings: fields, width: len(fields), columns: headingRoles(fields)}
			if len(fields) < 2 && !has(t.columns, "point") || holdsData(fields) || r.choose(t.columns, fields) != "" {
				continue
			}
			rows := t.sample(lines[t.skip:])
			if t.format = r.formatOf(t.columns); t.format != "" && t.fits(rows) {
				return t, t.prepare(rows)
			}
		}
	}
	return r.recogniseBareTable(lines)
}

// splitHeadings splits the first line, with those that a quoted heading runs on to, and counts them.
func splitHeadings(lines [][]byte, delimiter byte) (fields [][]byte, count int) {
	for count = 1; count <= min(len(lines), 8); count++ {
		if fields, closed := split(nil, bytes.TrimLeft(bytes.Join(lines[:count], []byte(" ")), "# "), delimiter); closed {
			return fields, count
		}
	}
	return nil, 1
}

// holdsData tells a row from a title or headings.
func holdsData(fields [][]byte) bool {
	values := 0
	for _, f := range fields {
		_, isNumber := parseNumber(f, eitherMark)
		_, isTime := parseMoment(string(f))
		if _, isPoint := parseWKT(f); isNumber || isTime || isPoint {
			values++
		}
	}
	return values >= 2
}

func (t *table) sample(lines [][]byte) (rows [][][]byte) {
	for _, line := range lines {
		if fields, _ := split(nil, line, t.delimiter); !isBlank(fields) && line[0] != '#' {
			rows = append(rows, fields)
		}
	}
	return rows
}

// fits reports whether the rows bear the headings out, which a title that
// happens to hold the right words does not.
func (t *table) fits(rows [][][]byte) bool {
	needed := slices.Max(slices.Collect(maps.Values(t.columns)))
	if len(rows) > 0 && len(headingRoles(rows[0])) >= max(2, len(t.columns)) && !slices.EqualFunc(rows[0], t.headings, bytes.Equal) {
		return false
	}
	return len(rows) == 0 || slices.ContainsFunc(rows, func(row [][]byte) bool { return len(row) > needed && len(row) <= 2*t.width })
}

// prepare settles what can be seen from the first rows.
func (t *table) prepare(rows [][][]byte) error {
	for _, key := range []role{"id", "time", "lat", "lon", "x", "y"} {
		i, found := t.columns[key]
		if _, chosen := t.chosen[key]; found && !chosen && t.headings != nil &&
			slices.ContainsFunc(t.headings[i+1:], func(h []byte) bool { return bytes.EqualFold(h, t.headings[i]) }) {
			return fmt.Errorf("%s:%d: two columns are headed %q; pick one by its number, as in --columns %s=%d", t.file.Name, t.skip, t.headings[i], key, i+1)
		}
	}
	if date, found := t.columns["date"]; found {
		ownDate := func(row [][]byte) bool {
			t.row = row
			m, ok := parseMoment(string(t.cell(t.column("time"))))
			return !ok || m.hasDate
		}
		if !has(t.columns, "time") {
			t.columns["time"] = date
		}
		if t.columns["time"] == date || len(rows) > 0 && ownDate(rows[0]) && ownDate(rows[len(rows)/2]) {
			delete(t.columns, "date")
		}
	}
	votes := map[decimalMark]int{}
	for _, t.row = range rows {
		for _, key := range []role{"time", "lat", "lon", "x", "y", "up", "down", "size"} {
			if field := t.cell(t.column(key)); len(field) > 0 && allNumbers([][]byte{field}) {
				votes[markOf(string(field))]++
			}
		}
	}
	if t.row = nil; votes[commaMark] > votes[dotMark] {
		t.mark = commaMark
	} else if votes[dotMark] > 0 || t.delimiter == ',' && t.format == "requests" {
		t.mark = dotMark
	}
	return nil
}

// recogniseBareTable reads a table whose headings are missing or unknown.
func (r *reader) recogniseBareTable(lines [][]byte) (*table, error) {
	for i, line := range lines[:min(len(lines), longestTitle)] {
		for _, delimiter := range []byte(delimiters) {
			fields, _ := split(nil, line, delimiter)
			if !holdsData(fields) || line[0] == '#' {
				continue
			}
			t := &table{reader: r, delimiter: delimiter, skip: i, columns: map[role]int{}}
			rows := t.sample(lines[i:])
			if t.width = usualWidth(rows); t.width != len(fields) && !holdsData(rows[len(rows)/2]) || t.width < 2 {
				continue
			}
			rows = slices.DeleteFunc(rows, func(row [][]byte) bool { return len(row) != t.width })
			if len(r.chosen) == 0 {
				t.infer(rows)
			}
			if unmet := r.choose(t.columns, rows[0]); unmet != "" {
				return nil, fmt.Errorf("%s:%d: --columns %s names none of the table's %d columns; use a heading, or a number from 1", r.file.Name, i+1, unmet, t.width)
			}
			if t.format = r.formatOf(t.columns); t.format == "" {
				return nil, fmt.Errorf("%s:%d: cannot tell which of the %d columns hold the node, the time and the place; "+
					"name them, as in --columns id=1,time=2,lat=3,lon=4, or give --format", r.file.Name, i+1, t.width)
			}
			t.recogniseRome(rows)
			return t, t.prepare(rows)
		}
	}
	return nil, fmt.Errorf("%s:1: the format is not recognised; name a table's columns with --columns, or give --format, one of %s",
		r.file.Name, strings.Join(Formats(), ", "))
}

func usualWidth(rows [][][]byte) int {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = len(row)
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

// infer finds the columns of a narrow table from its values, where those leave
// no doubt: one column of dates or Unix times, and either a WKT point or two
// decimals of which only one could be a latitude. A first column that is none
// of these is the node.
func (t *table) infer(rows [][][]byte) {
	if t.width == 4 && t.Format == "contacts" {
		t.columns = map[role]int{"a": 0, "b": 1, "up": 2, "down": 3}
	}
	if t.width > 5 || len(t.columns) > 0 {
		return
	}
	found := map[role][]int{}
	for column := range t.width {
		votes := map[role]int{}
		for _, row := range rows {
			votes[roleOfValue(row[column])]++
		}
		for r, count := range votes {
			if 2*count > len(rows) {
				found[r] = append(found[r], column)
			}
		}
	}
	for _, r := range []role{"time", "point", "lat", "lon"} {
		if len(found[r]) == 1 {
			t.columns[r] = found[r][0]
		}
	}
	if !has(t.columns, "time") {
		clear(t.columns)
	} else if !slices.Contains(slices.Collect(maps.Values(t.columns)), 0) {
		t.columns["id"] = 0
	}
}

func roleOfValue(field []byte) role {
	x, isNumber := parseNumber(field, eitherMark)
	m, isMoment := parseMoment(string(field))
	_, isPoint := parseWKT(field)
	switch decimal := isNumber && bytes.ContainsAny(field, ".,"); {
	case isPoint:
		return "point"
	case isNumber && x >= earliestUnix, !isNumber && isMoment && m.hasDate:
		return "time"
	case decimal && math.Abs(x) <= 90:
		return "lat"
	case decimal && math.Abs(x) <= 180:
		return "lon"
	}
	return ""
}

// recogniseRome allows for the Rome taxi set, which against the WKT standard puts the latitude first.
func (t *table) recogniseRome(rows [][][]byte) {
	if t.width != 3 || t.column("point") != 2 {
		return
	}
	if p, ok := parseWKT(rows[len(rows)/2][2]); ok && math.Abs(p.X-41.9) < 1 && math.Abs(p.Y-12.5) < 1 {
		t.columns["latlon"] = 2
		delete(t.columns, "point")
		t.note("%s has the layout of the Rome taxi set, so its points were read latitude first", t.file.Name)
	}
}
