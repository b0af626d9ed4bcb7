package table

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// An axis is a column of coordinates, with what its heading and its neighbour say of them.
type axis struct {
	index int
	// name is what messages call it.
	name string
	// perUnit is the number of its own units in a metre or a degree.
	perUnit float64
	// sides are the letters of its two hemispheres, the positive first, and sideIndex the column that has them, if any.
	sides     string
	sideIndex int
}

// lengthUnits are those that a heading may name, with the number of each in a metre.
var lengthUnits = []struct {
	words    string
	perMetre float64
}{
	{words: "km kilometres kilometers", perMetre: 1e-3},
	{words: "cm", perMetre: 100},
	{words: "mm", perMetre: 1000},
	{words: "ft feet", perMetre: 1 / 0.3048},
	{words: "mi miles", perMetre: 1 / 1609.344},
}

func (t *Table) lengthAxis(role column.Role) axis {
	a := axis{index: t.Roles.Index(role), name: string(role), perUnit: 1, sideIndex: column.Missing}
	for _, unit := range lengthUnits {
		if column.HasWord(t.headings.Cell(a.index), unit.words) {
			a.perUnit = unit.perMetre
		}
	}
	return a
}

// angleAxes returns those of the longitude and the latitude.
func (t *Table) angleAxes(lon, lat int) (x, y axis) {
	x = t.angleAxis(lon, "longitude", "EW")
	y = t.angleAxis(lat, "latitude", "NS")
	// Hemispheres come in pairs. A lone column of such letters is likelier the way that a vehicle is going.
	isPair := x.sideIndex != column.Missing && y.sideIndex != column.Missing
	for _, a := range []*axis{&x, &y} {
		if !isPair && !t.hasHeadedSides(a) {
			a.sideIndex = column.Missing
		}
	}
	return x, y
}

// hasHeadedSides reports whether the heading of an axis's column of letters says that they are hemispheres.
func (t *Table) hasHeadedSides(a *axis) bool {
	heading := t.headings.Cell(a.sideIndex)
	return strings.EqualFold(column.PlainHeading(heading), a.sides) ||
		column.HasWord(heading, "hemisphere lat latitude lon lng long longitude")
}

func (t *Table) angleAxis(index int, name, sides string) axis {
	a := axis{index: index, name: name, perUnit: 1, sides: sides, sideIndex: t.sideColumn(index, sides)}
	switch heading := t.headings.Cell(index); {
	case column.HasWord(heading, "e7"):
		a.perUnit = 1e7
	case column.HasWord(heading, "rad radians"):
		a.perUnit = math.Pi / 180
	}
	return a
}

// sideColumn finds the column of hemispheres that loggers put beside an angle, if its values are such.
func (t *Table) sideColumn(angle int, sides string) int {
	next := t.Headed(strings.ToLower(sides))
	if next == column.Missing {
		next = angle + 1
	}
	rows, _ := t.rows.sample(smallSample)
	hasSide := func(r row) bool { return len(r.Cell(next)) == 1 && strings.Contains(sides, string(r.Cell(next))) }
	hasOther := func(r row) bool { return len(r.Cell(next)) > 0 && !hasSide(r) }
	if !slices.ContainsFunc(rows, hasSide) || slices.ContainsFunc(rows, hasOther) {
		return column.Missing
	}
	t.askedFor = append(t.askedFor, next)
	return next
}

// coordinate reads an axis of the row, in metres or in degrees.
func (t *Table) coordinate(a *axis) (float64, error) {
	x, err := t.Number(a.index, a.name)
	side := t.Cell(a.sideIndex)
	if err != nil {
		digits := bytes.Trim(t.Cell(a.index), a.sides)
		var isNumber bool
		x, isNumber = number.Parse(bytes.TrimSpace(digits), t.Times.Mark)
		if !isNumber || len(digits) != len(t.Cell(a.index))-1 {
			return 0, err
		}
		side = t.Cell(a.index) // as in 125.76W
	}
	if len(side) > 0 && bytes.IndexByte(bytes.ToUpper(side), a.sides[1]) >= 0 {
		x = -math.Abs(x)
	}
	return x / a.perUnit, nil
}
