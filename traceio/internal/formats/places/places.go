// Package places reads a table of fixed nodes.
package places

import (
	"strconv"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is that of a table with places, if no other format has a use for its other columns.
var Format = &format.Format{
	Name:  "places",
	Table: &format.Table{Fits: column.Roles.HasPlace, LastResort: true, Read: read},
}

func read(t *table.Table) error {
	place, err := t.PlaceReader()
	if err != nil {
		return err
	}
	if t.Given.Format == "" && !t.HasNoTimes {
		t.Ledger.Note("%s has no column of times, so its rows are fixed nodes; --columns time=… names one", t.Name)
	}
	idColumn := t.Roles.Index(column.ID)
	if idColumn == column.Missing {
		idColumn = t.Roles.Index(column.Name)
	}

	var rowNumber int64
	return t.EachRow(func() error {
		rowNumber++
		p, err := place()
		if err != nil {
			return err
		}
		if idColumn == column.Missing {
			return t.AddPlace(strconv.AppendInt(nil, rowNumber, 10), p)
		}
		return t.AddPlace(t.Cell(idColumn), p)
	})
}
