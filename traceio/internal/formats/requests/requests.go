// Package requests reads a table of time, node, name and perhaps size.
package requests

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is that of a request log.
var Format = &format.Format{
	Name:  "requests",
	Table: &format.Table{Fits: fits, Read: read},
}

const (
	// newestVersion is public as traceio.RequestLogVersion.
	newestVersion = 1
	largestSize   = 1e9
)

func fits(roles column.Roles) bool {
	onTheGlobe := roles.Has(column.Lat) || roles.Has(column.Lon)
	return roles.Has(column.Time, column.ID, column.Name) && !onTheGlobe
}

type reader struct {
	*table.Table
	timeColumn, dateColumn, idColumn      int
	nameColumn, sizeColumn, versionColumn int
	// names holds the names of the requests that were kept, by URI, so that each is in memory once.
	names    map[string]ndncache.Name
	sawSlash bool
}

func read(t *table.Table) error {
	if t.Delimiter == ',' && t.Times.Mark == number.EitherMark {
		t.Times.Mark = number.DotMark // so that a size of "1,500" has no fraction
	}
	r := reader{
		Table:         t,
		timeColumn:    t.Roles.Index(column.Time),
		dateColumn:    t.Roles.Index(column.Date),
		idColumn:      t.Roles.Index(column.ID),
		nameColumn:    t.Roles.Index(column.Name),
		sizeColumn:    t.Roles.Index(column.Size),
		versionColumn: t.Roles.Index(column.Version),
		names:         map[string]ndncache.Name{},
	}
	if err := t.EachRow(r.readRequest); err != nil {
		return err
	}
	const fewOtherColumns = 1
	if t.Given.Format == "" && !r.sawSlash && t.OtherColumns() > fewOtherColumns {
		t.Ledger.Warn("%s was read as a request log, though no name is like /a/b; "+
			"name the columns of a place with --columns lat=…,lon=…, or else give --format requests", t.Name)
	}
	return nil
}

func (r *reader) readRequest() error {
	if version, ok := number.Parse(r.Cell(r.versionColumn), r.Times.Mark); ok && version > newestVersion {
		return fmt.Errorf("the log has format %v, and this release reads up to %d; upgrade ndnroam",
			version, newestVersion)
	}
	at, err := r.Time(r.timeColumn, r.dateColumn)
	if err != nil {
		return err
	}
	size, err := r.size()
	if err != nil {
		return err
	}
	uri := r.Cell(r.nameColumn)
	name, known := r.names[string(uri)]
	if !known {
		r.sawSlash = r.sawSlash || bytes.ContainsRune(uri, '/')
		name, err = r.parseName(uri)
		if err != nil {
			return err
		}
	}

	kept, err := r.Store.AddRequest(r.Cell(r.idColumn), gather.Request{T: at, Size: size, Name: name})
	if kept && !known {
		r.names[string(uri)] = name
	}
	return err
}

// size returns 0 if the row does not say.
func (r *reader) size() (int32, error) {
	cell := r.Cell(r.sizeColumn)
	if len(cell) == 0 {
		return 0, nil
	}
	size, ok := number.Parse(cell, r.Times.Mark)
	inRange := size >= 0 && size <= largestSize
	if !ok || !inRange || size != math.Trunc(size) {
		return 0, ledger.Damaged("the size %.40q is not a whole number of bytes up to 1 GB", cell)
	}
	return int32(size), nil
}

func (r *reader) parseName(uri []byte) (ndncache.Name, error) {
	if r.Given.NamesAreURLs && len(uri) > 0 {
		return nameOfURL(string(uri)), nil
	}
	name, err := ndncache.ParseName(string(uri))
	switch {
	case err != nil:
		return name, ledger.Damaged("%v", err)
	case name == ndncache.Name{}:
		return name, ledger.Damaged("the name is empty")
	}
	return name, nil
}

// nameOfURL leaves out the scheme, so that a host is the first component. The home page, "/", has one that is empty.
func nameOfURL(url string) ndncache.Name {
	path := strings.TrimPrefix(strings.TrimPrefix(url, "http:/"), "https:/")
	var wire []byte
	for part := range strings.SplitSeq(strings.TrimPrefix(path, "/"), "/") {
		wire = tlv.Append(wire, tlv.GenericComponent, part)
	}
	name, _ := ndncache.DecodeName(wire) // it is well formed
	return name
}
