// Package contacts reads a table with a row for each contact: its two nodes, its start and its end.
package contacts

import (
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is that of a contact list.
var Format = &format.Format{
	Name:  "contacts",
	Table: &format.Table{Fits: fits, BareColumns: columns, Read: read},
}

var columns = []column.Role{column.A, column.B, column.Up, column.Down}

func fits(roles column.Roles) bool { return roles.Has(columns...) }

func read(t *table.Table) error {
	aColumn, bColumn := t.Roles.Index(column.A), t.Roles.Index(column.B)
	upColumn, downColumn := t.Roles.Index(column.Up), t.Roles.Index(column.Down)
	dateColumn := t.Roles.Index(column.Date)
	return t.EachRow(func() error {
		up, err := t.Time(upColumn, dateColumn)
		if err != nil {
			return err
		}
		down, err := t.Times.ReadEnd(t.Cell(downColumn), t.Cell(dateColumn), up)
		if err != nil {
			return err
		}
		if down < up {
			return ledger.Damaged("the contact ends before it starts")
		}
		link := gather.Link{Event: gather.WholeContact, At: up, Until: down}
		return t.Store.AddLink(t.Cell(aColumn), t.Cell(bColumn), link)
	})
}
