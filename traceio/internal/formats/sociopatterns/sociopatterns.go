// Package sociopatterns reads the SocioPatterns lists of people who were face to
// face: a row "t i j" for each pair in each 20 s that end at t. Later columns are passed over.
package sociopatterns

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is that of a SocioPatterns list. Nothing in three columns of whole numbers shows that it is one.
var Format = &format.Format{
	Name:  "sociopatterns",
	Table: &format.Table{Fits: fits, OnlyByName: true, BareColumns: columns, Read: read},
}

// slot is the time that a row stands for.
const slot geo.Seconds = 20

var columns = []column.Role{column.Time, column.A, column.B}

func fits(roles column.Roles) bool { return roles.Has(columns...) }

func read(t *table.Table) error {
	timeColumn, dateColumn := t.Roles.Index(column.Time), t.Roles.Index(column.Date)
	aColumn, bColumn := t.Roles.Index(column.A), t.Roles.Index(column.B)
	var rows, offTheGrid int
	var previous geo.Seconds
	err := t.EachRow(func() error {
		end, err := t.Time(timeColumn, dateColumn)
		if err != nil {
			return err
		}
		if rows > 0 && math.Mod(float64(end-previous), float64(slot)) != 0 {
			offTheGrid++
		}
		rows++
		previous = end
		link := gather.Link{Event: gather.WholeContact, At: end - slot, Until: end}
		return t.Store.AddLink(t.Cell(aColumn), t.Cell(bColumn), link)
	})
	if offTheGrid > 1 && 20*offTheGrid > rows {
		t.Ledger.Warn("%s: its times do not go in steps of %v s; name the columns, as in --columns a=1,b=2,time=3", t.Name, slot)
	}
	return err
}
