package fixes

import (
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

const metresPerFoot = 0.3048

// aircraft reads what OpenSky's state vectors have beyond other fixes.
type aircraft struct {
	*table.Table
	// updateColumn says when the position was last received. It is repeated for minutes after that.
	updateColumn int
	// altitudeColumn is by pressure, and spareColumn by satellite, in the same unit.
	altitudeColumn, spareColumn int
	metresPerUnit               float64
	// lastHeights stand in for altitudes that are missing.
	lastHeights map[*gather.Node]float64
}

func (r *reader) recogniseAircraft() {
	if r.Headed("icao24") == column.Missing {
		return
	}
	a := &aircraft{
		Table:          r.Table,
		updateColumn:   r.Headed("lastposupdate", "lastposition", "timeposition"),
		altitudeColumn: r.Headed("baroaltitude", "altitude", "geoaltitude"),
		spareColumn:    r.Headed("geoaltitude"),
		metresPerUnit:  1,
		lastHeights:    map[*gather.Node]float64{},
	}
	r.aircraft = a
	r.Times.InUTC = true
	r.NullsAreUsual = true
	if _, chosen := r.Given.Columns[column.Time]; chosen {
		a.updateColumn = column.Missing
	}
	if _, chosen := r.Given.Columns[column.Z]; chosen || a.altitudeColumn == column.Missing {
		a.altitudeColumn = column.Missing
		return
	}

	// OpenSky has baroaltitude in metres. The traffic library renames it, and turns it into feet.
	unit := "metres"
	if a.altitudeColumn == r.Headed("altitude") {
		unit = "feet"
		a.metresPerUnit = metresPerFoot
	}
	r.UseHeights()
	r.Ledger.Note("%s holds aircraft, so their altitudes count, in %s; --columns z=… names others in metres", r.Name, unit)
}

// complete gives a fix its true time and its height.
func (a *aircraft) complete(n *gather.Node, f *gather.Fix) {
	n.Flies = true
	if update := a.Cell(a.updateColumn); !table.IsNull(update) {
		if at, _, err := a.Times.Try(update, nil); err == nil && at > 0 {
			f.T = at
		}
	}
	if a.altitudeColumn == column.Missing {
		return
	}
	cell := a.Cell(a.altitudeColumn)
	if table.IsNull(cell) {
		cell = a.Cell(a.spareColumn)
	}
	if altitude, ok := number.Parse(cell, a.Times.Mark); ok {
		a.setHeight(n, altitude*a.metresPerUnit)
	}
	height, known := a.lastHeights[n]
	if !known && len(n.Fixes) > 0 {
		height = n.Fixes[len(n.Fixes)-1].Z // from an earlier file
	}
	f.Z = height
}

// setHeight also gives a node's first height to the fixes before it, unless those may be of another file.
func (a *aircraft) setHeight(n *gather.Node, height float64) {
	if _, hadOne := a.lastHeights[n]; !hadOne && !a.Several {
		for i := range n.Fixes {
			n.Fixes[i].Z = height
		}
	}
	a.lastHeights[n] = height
}
