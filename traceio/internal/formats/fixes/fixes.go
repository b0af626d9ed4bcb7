// Package fixes reads and writes a table with a row for each fix.
package fixes

import (
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is that of most GPS exports.
var Format = &format.Format{
	Name:   "table",
	Table:  &format.Table{Fits: fits, Read: read},
	Writer: &format.Writer{Name: "csv", Write: write},
}

func fits(roles column.Roles) bool {
	return roles.HasPlace() && (roles.Has(column.Time) || roles.Has(column.Date))
}

type reader struct {
	*table.Table
	place                                           table.PlaceReader
	idColumn, timeColumn, dateColumn, stretchColumn int
	// fileID names the one node of a file without a column of IDs.
	fileID []byte
	kind   gather.Kind
	// aircraft is nil for a table of anything else.
	aircraft *aircraft
	areShips bool
}

func read(t *table.Table) error {
	place, err := t.PlaceReader()
	if err != nil {
		return err
	}
	r := reader{
		Table:         t,
		place:         place,
		idColumn:      t.Roles.Index(column.ID),
		timeColumn:    t.Roles.Index(column.Time),
		dateColumn:    t.Roles.Index(column.Date),
		stretchColumn: t.Roles.Index(column.Stretch),
		fileID:        []byte(t.Label),
		kind:          gather.Measured,
	}
	if r.idColumn == column.Missing && !t.Several {
		t.Ledger.Note("%s has no column of IDs, so it is one node; --columns id=… names one", t.Name)
	}
	if r.stretchColumn != column.Missing {
		// Our own tables say where each path breaks, and their legs may be of any length.
		r.kind = gather.Sampled
		t.Window.NeedMargin(clock.Day)
	}
	r.recogniseShips()
	r.recogniseAircraft()
	return t.EachRow(r.readFix)
}

func (r *reader) readFix() (err error) {
	var f gather.Fix
	f.Point, err = r.place()
	if err != nil {
		return err
	}
	if r.areShips && isNotAvailable(f.Point) {
		return ledger.Expected(ledger.NoPosition)
	}
	f.T, err = r.Time(r.timeColumn, r.dateColumn)
	if err != nil {
		return err
	}
	if r.stretchColumn != column.Missing {
		stretch, err := r.Number(r.stretchColumn, "stretch")
		if err != nil {
			return err
		}
		f.Part = int64(stretch)
	}

	n, err := r.node()
	if err != nil {
		return err
	}
	if r.aircraft != nil {
		r.aircraft.complete(n, &f)
	}
	return r.Store.Add(n, f)
}

func (r *reader) node() (*gather.Node, error) {
	if r.idColumn == column.Missing {
		return r.Store.Node(r.fileID, r.kind)
	}
	id := r.Cell(r.idColumn)
	if isNull := string(id) == "NULL" || string(id) == "NaN" || string(id) == `\N`; isNull && r.stretchColumn == column.Missing {
		return nil, ledger.Damaged("the node's ID is %s", id)
	}
	return r.Store.Node(id, r.kind)
}
