package parquet_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// wanted is the table that testdata/make.py writes.
func wanted(t *testing.T) string {
	content := "id,time,lat,lon\n"
	for row := range 300 {
		if row%7 != 6 {
			content += fmt.Sprintf("bus%d,%d,41.%04d,-8.%[1]d\n", row%3, 1715594400+5*row, row)
		}
	}
	return tracetest.Sketch(tracetest.Read(t, content, traceio.Options{}))
}

func TestWhatArrowWrites(t *testing.T) {
	want := wanted(t)
	paths := fixture.Must(filepath.Glob("testdata/*.parquet"))(t)
	fixture.Equal(t, "files", len(paths), 7)
	for _, path := range paths {
		trace := tracetest.ReadPath(t, path, traceio.Options{Strict: true})
		fixture.Equal(t, path, tracetest.Sketch(trace), want)
		fixture.Equal(t, path+": dropped", fmt.Sprint(trace.Dropped), "map[no_position:42]")
	}
	packed := tracetest.Gzipped(string(fixture.Must(os.ReadFile(paths[0]))(t)))
	fixture.Equal(t, "from a pipe", tracetest.Sketch(tracetest.Read(t, packed, traceio.Options{})), want)
}

func TestAChangedPageFailsItsChecksum(t *testing.T) {
	content := fixture.Must(os.ReadFile("testdata/snappy.parquet"))(t)
	content[bytes.Index(content, []byte("bus0"))] = 'B'
	_, err := tracetest.TryRead(t, string(content), traceio.Options{})
	fixture.Fails(t, err, "vehicle_id", "corrupt")
}

func withFooter(body, footer []byte) string {
	return "PAR1" + string(body) + string(footer) + string(binary.LittleEndian.AppendUint32(nil, uint32(len(footer)))) + "PAR1"
}

func encode[T any](t *testing.T, value *T) []byte {
	return fixture.Must(thrift.Marshal(new(thrift.CompactProtocol), value))(t)
}

// constant returns a file whose columns t, x and y all have one page, of deltas that are all 0.
func constant(t *testing.T, rows int64, pageSize int32, codec format.CompressionCodec) string {
	values := []byte{0x80, 0x80, 0x80, 0x80, 0x04, 1, 0xff, 0xff, 0xff, 0xff, 0x03, 2, 0, 0}
	page := encode(t, &format.PageHeader{
		CompressedPageSize:   int32(len(values)),
		UncompressedPageSize: pageSize,
		DataPageHeader:       thrift.New(format.DataPageHeader{NumValues: 1 << 30, Encoding: format.DeltaBinaryPacked}),
	})
	footer := format.FileMetaData{
		Schema:    []format.SchemaElement{{Name: "root", NumChildren: thrift.New[int32](3)}},
		RowGroups: []format.RowGroup{{NumRows: rows}},
	}
	for _, name := range []string{"t", "x", "y"} {
		footer.Schema = append(footer.Schema, format.SchemaElement{Name: name, Type: thrift.New(format.Int64)})
		chunk := format.ColumnChunk{MetaData: format.ColumnMetaData{DataPageOffset: 4, Codec: codec}}
		footer.RowGroups[0].Columns = append(footer.RowGroups[0].Columns, chunk)
	}
	return withFooter(append(page, values...), encode(t, &footer))
}

func TestHugeClaimsAreRefusedBeforeTheyCostMemory(t *testing.T) {
	fixture.Equal(t, "a modest claim", tracetest.Sketch(tracetest.Read(t, constant(t, 10, 14, format.Uncompressed), traceio.Options{})),
		"stdin: 1@1,1")
	for name, c := range map[string]struct{ content, want string }{
		"rows":    {content: constant(t, 1<<30, 14, format.Uncompressed), want: "times its size"},
		"a page":  {content: constant(t, 10, 1<<30, format.Zstd), want: "limit of 256 MiB"},
		"packing": {content: constant(t, 10, 200<<20, format.Gzip), want: "times its size"},
		"a list":  {content: withFooter(nil, []byte{0x29, 0xfc, 0xff, 0xff, 0xff, 0xff, 0x07}), want: "more than it could hold"},
		"nesting": {content: withFooter(nil, bytes.Repeat([]byte{0xfc}, 100_000)), want: "nested deeper"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := tracetest.TryRead(t, c.content, traceio.Options{})
		runtime.ReadMemStats(&after)
		fixture.Fails(t, err, c.want)
		fixture.Equal(t, name+": under 10 MB", after.TotalAlloc-before.TotalAlloc < 10e6, true)
	}
}

// integers returns a file of one row, with the columns t, x and y, and a note from pandas.
func integers(t *testing.T, row [3]uint64, note string) string {
	const valueSize = 8
	footer := format.FileMetaData{
		Schema:           []format.SchemaElement{{Name: "root", NumChildren: thrift.New[int32](3)}},
		RowGroups:        []format.RowGroup{{NumRows: 1}},
		KeyValueMetadata: []format.KeyValue{{Key: "pandas", Value: note}},
	}
	var body []byte
	for i, name := range []string{"t", "x", "y"} {
		footer.Schema = append(footer.Schema, format.SchemaElement{Name: name, Type: thrift.New(format.Int64)})
		chunk := format.ColumnChunk{MetaData: format.ColumnMetaData{DataPageOffset: int64(len("PAR1") + len(body))}}
		footer.RowGroups[0].Columns = append(footer.RowGroups[0].Columns, chunk)
		body = append(body, encode(t, &format.PageHeader{
			CompressedPageSize:   valueSize,
			UncompressedPageSize: valueSize,
			DataPageHeader:       thrift.New(format.DataPageHeader{NumValues: 1, Encoding: format.Plain}),
		})...)
		body = binary.LittleEndian.AppendUint64(body, row[i])
	}
	return withFooter(body, encode(t, &footer))
}

func TestDurationsOfPandasAreSeconds(t *testing.T) {
	typed := func(numpyType string) string {
		return `{"columns":[{"field_name":"t","numpy_type":"` + numpyType + `"}]}`
	}
	for _, c := range []struct {
		note, want string
		stored     uint64
	}{
		{note: typed("timedelta64[ns]"), stored: 90_500_000_000, want: "90.5"},
		{note: typed("timedelta64[us]"), stored: 90_500_000, want: "90.5"},
		{note: typed("timedelta64[ms]"), stored: 90_500, want: "90.5"},
		{note: typed("timedelta64[s]"), stored: 90, want: "90"},
		{note: typed("int64"), stored: 90_500, want: "90500"},
		{note: "not JSON", stored: 90_500, want: "90500"},
	} {
		trace := tracetest.Read(t, integers(t, [3]uint64{c.stored, 500, 700}, c.note), traceio.Options{Strict: true})
		fixture.Equal(t, c.note, tracetest.Sketch(trace), "stdin: "+c.want+"@500,700")
	}
}
