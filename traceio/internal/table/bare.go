package table

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// recogniseBare finds a table whose headings are missing or unknown.
func recogniseBare(file *input.Text, wanted Wanted) (*Table, error) {
	for first := range min(len(file.Head().Lines), longestTitle) {
		for _, delimiter := range []byte(delimiters) {
			if t := bareAt(file, first, delimiter); t != nil {
				return t, t.prepareBare(wanted)
			}
		}
	}
	return nil, ErrNoTable
}

// bareAt returns the table whose rows start on a line, or nil if none starts there.
func bareAt(file *input.Text, first int, delimiter byte) *Table {
	line := file.Head().Lines[first]
	fields, _ := split(nil, line, delimiter)
	if !holdsData(fields) || line[0] == '#' {
		return nil
	}
	source := &delimited{file: file, delimiter: delimiter, skip: first}
	rows, _ := source.sample(smallSample)
	if len(rows) == 0 {
		return nil
	}
	source.width = usualWidth(rows)

	isStrayLine := len(fields) != source.width && !holdsData(middle(rows))
	if isStrayLine || source.width < 2 {
		return nil
	}
	t := newTextTable(source)
	t.headingLine = first + 1
	return t
}

func middle(rows []row) row { return rows[len(rows)/2] }

func usualWidth(rows []row) int {
	widths := make([]int, len(rows))
	for i, r := range rows {
		widths[i] = len(r)
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

func (t *Table) prepareBare(wanted Wanted) error {
	rows, _ := t.rows.sample(smallSample)
	if err := t.findRoles(rows, wanted); err != nil {
		return fmt.Errorf("%s:%d: %w", t.Name, t.headingLine, err)
	}
	t.recogniseRome(rows)
	return t.prepare(wanted)
}

// findRoles takes the columns from the user, or from the format that the user named, or else from the values.
func (t *Table) findRoles(rows []row, wanted Wanted) error {
	t.Roles = column.Roles{}
	switch {
	case len(t.Given.Columns) > 0:
		if unmet := t.Given.Columns.Apply(t.Roles, rows[0]); unmet != "" {
			return fmt.Errorf("--columns %s names none of the table's %d columns; use a heading, or a number from 1",
				unmet, t.width)
		}
	case len(wanted.BareColumns) > 0 && len(wanted.BareColumns) <= t.width:
		for index, role := range wanted.BareColumns {
			t.Roles[role] = index
		}
	default:
		t.Roles = inferRoles(rows, t.width)
		t.Ledger.Note("%s has no headings that are known, so its values gave --columns %s", t.Name, t.Roles)
	}

	if !t.couldFit(wanted) {
		return fmt.Errorf("cannot tell which of the %d columns hold the node, the time and the place; %s",
			t.width, remedyForBare(rows))
	}
	return nil
}

// remedyForBare points to the contact lists, where the rows could be one.
func remedyForBare(rows []row) string {
	const usual = "name them, as in --columns id=1,time=2,lat=3,lon=4, or give --format"
	hasFraction := func(r row) bool { return bytes.ContainsRune(bytes.Join(r, nil), '.') }
	if slices.ContainsFunc(rows, hasFraction) {
		return usual
	}
	return usual + ", such as contacts for rows of a b up down, or sociopatterns for rows of t i j"
}

// inferRoles finds the columns of a narrow table from its values, where those leave
// no doubt: one column of dates or Unix times, and either a WKT point or two
// decimals of which only one could be a latitude. A first column that is none
// of these is the node.
func inferRoles(rows []row, width int) column.Roles {
	const widest = 5
	if width > widest {
		return column.Roles{}
	}
	candidates := map[column.Role][]int{}
	for index := range width {
		if role := usualRole(rows, index); role != noRole {
			candidates[role] = append(candidates[role], index)
		}
	}
	roles := column.Roles{}
	for role, indices := range candidates {
		if len(indices) == 1 {
			roles[role] = indices[0]
		}
	}

	if !roles.Has(column.Time) {
		return column.Roles{}
	}
	if !roles.Uses(0) {
		roles[column.ID] = 0
	}
	return roles
}

const noRole column.Role = ""

// usualRole returns the role that over half of a column's values could have.
func usualRole(rows []row, index int) column.Role {
	votes := map[column.Role]int{}
	for _, r := range rows {
		votes[roleOfValue(r.Cell(index))]++
	}
	for role, count := range votes {
		if 2*count > len(rows) {
			return role
		}
	}
	return noRole
}

func roleOfValue(field []byte) column.Role {
	const mostLatitude, mostLongitude = 90, 180
	if _, isPoint := parseWKT(field); isPoint {
		return column.Point
	}
	x, isNumber := number.Parse(field, number.EitherMark)
	if !isNumber {
		if m, isMoment := clock.ParseMoment(string(field)); isMoment && m.HasDate {
			return column.Time
		}
		return noRole
	}

	isDecimal := bytes.ContainsAny(field, ".,")
	switch {
	case x >= clock.EarliestUnix:
		return column.Time
	case isDecimal && math.Abs(x) <= mostLatitude:
		return column.Lat
	case isDecimal && math.Abs(x) <= mostLongitude:
		return column.Lon
	}
	return noRole
}

// recogniseRome allows for the Rome taxi set, which against the WKT standard puts the latitude first.
func (t *Table) recogniseRome(rows []row) {
	const (
		width, pointIndex = 3, 2
		romeLat, romeLon  = 41.9, 12.5
	)
	if t.width != width || t.Roles.Index(column.Point) != pointIndex {
		return
	}
	p, ok := parseWKT(middle(rows).Cell(pointIndex))
	isRomeSwapped := ok && math.Abs(p.X-romeLat) < 1 && math.Abs(p.Y-romeLon) < 1
	if !isRomeSwapped {
		return
	}
	t.Roles[column.LatLon] = pointIndex
	delete(t.Roles, column.Point)
	t.Ledger.Note("%s has the layout of the Rome taxi set, so its points were read latitude first", t.Name)
}
