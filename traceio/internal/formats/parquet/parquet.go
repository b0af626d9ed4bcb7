// Package parquet reads a Parquet file as a table, a page of each needed column at a time.
//
// It takes only the definitions of the metadata from parquet-go. The library's
// own reader sets aside as much memory as a file claims to need, and would add its
// writers and their dependencies to every program that reads a trace.
package parquet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is Apache Parquet, with GeoParquet's points.
var Format = &format.Format{
	Name:   "parquet",
	Binary: &format.Binary{Recognise: isParquet, Records: records},
}

const magic, encryptedMagic = "PAR1", "PARE"

func isParquet(start []byte) bool {
	hasMagic := bytes.HasPrefix(start, []byte(magic)) || bytes.HasPrefix(start, []byte(encryptedMagic))
	isBinary := bytes.ContainsFunc(start, func(r rune) bool { return r < '\t' || r == utf8.RuneError })
	return hasMagic && isBinary
}

// A file is a Parquet file being read.
type file struct {
	*input.Whole
	columns []column
	// unpacked counts the bytes that its pages have come to.
	unpacked uint64

	sink *table.Sink
	// partition holds the fields that the names of its folders give, as in vehicle=7/part-0.parquet.
	partition []table.Field
	rowNumber int
}

func records(source *input.Binary) table.Records {
	return table.Records{Each: func(sink *table.Sink) error {
		if !isParquet(source.Start()) {
			return fmt.Errorf("%s: %w, since it is no Parquet file; check the file, or leave out --format",
				source.Name, format.ErrUnrecognised)
		}
		whole, err := source.RandomAccess("a Parquet file")
		if err != nil {
			return err
		}
		f := &file{Whole: whole, sink: sink, partition: partitionOf(source.Name)}
		if err := f.read(source.Context); err != nil {
			return fmt.Errorf("%s: %w", source.Name, err)
		}
		return nil
	}}
}

func partitionOf(path string) (fields []table.Field) {
	for folder := range strings.SplitSeq(filepath.ToSlash(filepath.Dir(path)), "/") {
		if name, value, found := strings.Cut(folder, "="); found && name != "" {
			fields = append(fields, table.Field{Name: name, Value: []byte(value)})
		}
	}
	return fields
}

func (f *file) read(ctx context.Context) error {
	about, err := readFooter(f.Whole)
	if err != nil {
		return err
	}
	f.columns, err = columnsOf(about.Schema)
	if err != nil {
		return err
	}
	renderDurations(f.columns, about.Notes)
	if err := f.checkRowCount(about.RowGroups); err != nil {
		return err
	}
	for i := range about.RowGroups {
		if err := f.readGroup(ctx, &about.RowGroups[i]); err != nil {
			return err
		}
	}
	return nil
}

// checkRowCount refuses a small file that stands for a huge table.
func (f *file) checkRowCount(groups []rowGroup) error {
	const bytesOfRow = 24 // a time and a place
	var size uint64
	for i := range groups {
		if groups[i].NumRows < 0 {
			return errCorrupt
		}
		size += bytesOfRow * min(uint64(groups[i].NumRows), text.MaxUnpacked)
		if err := f.checkPacking(size); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) checkPacking(unpacked uint64) error {
	err := text.CheckPacking(unpacked, uint64(f.Size))
	if err == nil {
		return nil
	}
	problem, _, _ := strings.Cut(err.Error(), "; ")
	return fmt.Errorf("%s; if it is sound, save only the node, the time and the place, or save it as CSV", problem)
}

var errCorrupt = errors.New("the Parquet file is corrupt; copy or download it again")

func (f *file) readGroup(ctx context.Context, group *rowGroup) error {
	const checkEvery = 1 << 10 // rows
	if len(group.Columns) != len(f.columns) {
		return errCorrupt
	}
	var chunks []*chunk
	for i := range f.columns {
		if !f.columns[i].repeats {
			chunks = append(chunks, f.newChunk(&f.columns[i], &group.Columns[i].Metadata))
		}
	}
	if len(chunks) == 0 {
		return errors.New("every column holds lists; save it with a row for each fix")
	}

	var fields []table.Field
	for row := range group.NumRows {
		if row%checkEvery == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			chunks = slices.DeleteFunc(chunks, func(c *chunk) bool { return !f.sink.Wants(c.name) })
		}
		f.rowNumber++
		fields = fields[:0]
		for _, c := range chunks {
			value, err := c.next()
			if err != nil {
				return fmt.Errorf("row %d of the column %.60q: %w", f.rowNumber, c.name, err)
			}
			fields = append(fields, table.Field{Name: c.name, Value: value})
		}
		fields = append(fields, f.partition...)
		if err := f.sink.Add(f.rowNumber, fields); err != nil {
			return err
		}
	}
	return nil
}
