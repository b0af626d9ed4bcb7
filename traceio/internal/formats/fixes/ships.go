package fixes

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
)

// recogniseShips applies what the publishers of AIS tables lay down.
func (r *reader) recogniseShips() {
	r.areShips = r.Headed("mmsi", "sourcemmsi") != column.Missing
	isDanish := r.areShips && r.Headed("typeofmobile") != column.Missing
	isAmerican := r.areShips && r.Headed("basedatetime") != column.Missing
	if r.areShips {
		r.NullsAreUsual = true
	}
	if isDanish {
		r.Clock.DefaultToDayFirst()
	}
	if isDanish || isAmerican {
		r.Times.InUTC = true
	}
}

// isNotAvailable recognises what AIS sends in place of a position.
func isNotAvailable(p geo.Point) bool {
	const noLongitude, noLatitude = 181, 91
	return p.X == noLongitude || p.Y == noLatitude
}
