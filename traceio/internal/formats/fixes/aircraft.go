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
	updateColumn   int
	altitudeColumn int
	metresPerUnit  float64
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
	if altitude, ok := number.Parse(a.Cell(a.altitudeColumn), a.Times.Mark); ok {
		a.lastHeights[n] = altitude * a.metresPerUnit
	}
	f.Z = a.lastHeights[n]
}
