package traceio_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"path"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// toyBinary is a file of a magic number, records, and their count. As with
// Parquet, its end must be read first.
var toyBinary = &format.Format{
	Name: "toy-binary",
	Binary: &format.Binary{
		Recognise: isToy,
		Read:      readToyBinary,
	},
}

const toyMagic = "TOY\x00"

type toyRecord struct{ ID, T, X, Y byte }

func toyFile(records ...toyRecord) string {
	content := []byte(toyMagic)
	for _, r := range records {
		content = append(content, r.ID, r.T, r.X, r.Y)
	}
	return string(append(content, byte(len(records))))
}

func isToy(start []byte) bool { return bytes.HasPrefix(start, []byte(toyMagic)) }

func readToyBinary(file *input.Binary) error {
	if !isToy(file.Start()) {
		return fmt.Errorf("%s: it is no toy file", file.Name)
	}
	if err := file.UseUnits(gather.Metres); err != nil {
		return err
	}
	whole, err := file.RandomAccess("a toy file")
	if err != nil {
		return err
	}
	var count [1]byte
	if _, err := whole.ReadAt(count[:], whole.Size-1); err != nil {
		return err
	}
	records := make([]toyRecord, count[0])
	body := io.NewSectionReader(whole, int64(len(toyMagic)), whole.Size)
	if err := binary.Read(body, binary.BigEndian, records); err != nil {
		return fmt.Errorf("%s: the toy file is cut off", file.Name)
	}
	for i, r := range records {
		if err := file.Settle(i+1, addToyRecord(&file.Source, r)); err != nil {
			return err
		}
	}
	return nil
}

func addToyRecord(source *input.Source, r toyRecord) error {
	if r.ID == 0 {
		return ledger.Damaged("the record has no ID")
	}
	n, err := source.Store.Node([]byte{r.ID}, gather.Measured)
	if err != nil {
		return err
	}
	place := geo.Point{X: float64(r.X), Y: float64(r.Y)}
	return source.Store.Add(n, gather.Fix{Waypoint: geo.Waypoint{T: geo.Seconds(r.T), Point: place}})
}

// toyFolder has a file NODE/Walks/*.txt of "t x y" for each walk. As with
// GeoLife, only the path says whose it is.
var toyFolder = &format.Format{
	Name:   "toy-folder",
	Folder: &format.Folder{Noun: "a toy folder", Depth: 3, Recognise: findWalks, Read: readToyFolder},
}

func findWalks(paths []string) (root string, found bool) {
	for _, p := range paths {
		if walks := path.Dir(p); path.Base(walks) == "Walks" {
			node := path.Dir(walks)
			return path.Dir(node), true
		}
	}
	return "", false
}

func readToyFolder(folder *input.Folder) error {
	if err := folder.UseUnits(gather.Metres); err != nil {
		return err
	}
	walks, err := fs.Glob(folder.Files, "*/Walks/*.txt")
	if err != nil {
		return err
	}
	for _, name := range walks {
		id := name[0]
		if err := folder.ReadText(name, func(file *input.Text) error { return readWalk(file, id) }); err != nil {
			return err
		}
	}
	return nil
}

func readWalk(file *input.Text, id byte) error {
	return file.EachLine(func(words [][]byte) error {
		var t, x, y float64
		if err := number.ParseInto(words, &t, &x, &y); err != nil {
			return err
		}
		return addToyRecord(&file.Source, toyRecord{ID: id, T: byte(t), X: byte(x), Y: byte(y)})
	})
}

const toyTracks = "a: 0@1,2 10@11,2; b: 5@7,7"

var toyRecords = []toyRecord{{ID: 'a', T: 0, X: 1, Y: 2}, {ID: 'b', T: 5, X: 7, Y: 7}, {ID: 'a', T: 10, X: 11, Y: 2}}

func toyWalks(prefix string) map[string]string {
	return map[string]string{
		prefix + "a/Walks/1.txt": "0 1 2\n",
		prefix + "a/Walks/2.txt": "10 11 2\n",
		prefix + "b/Walks/1.txt": "5 7 7\n",
	}
}

func TestARowIsListedAndChecked(t *testing.T) {
	_, err := tracetest.TryRead(t, toyFile(toyRecords...), traceio.Options{Format: "toy-binary"})
	fixture.Fails(t, err, "toy-binary")

	traceio.AddFormats(t, toyBinary)
	fixture.Equal(t, "listed", slices.Contains(traceio.Formats(), "toy-binary"), true)
	_, err = tracetest.TryRead(t, tracetest.TidyTable, traceio.Options{Format: "toy-binray"})
	fixture.Fails(t, err, `did you mean "toy-binary"?`)
	_, err = tracetest.TryRead(t, "hello\nworld\n", traceio.Options{})
	fixture.Fails(t, err, "one of porto", "toy-binary")
}

func TestABinaryFormatIsOnlyARow(t *testing.T) {
	traceio.AddFormats(t, toyBinary)
	whole := toyFile(toyRecords...)
	polls := map[string]string{"1": toyFile(toyRecords[:2]...), "2": toyFile(toyRecords[1:]...)}

	for _, o := range []traceio.Options{{Strict: true}, {Strict: true, Format: "toy-binary"}} {
		for name, trace := range map[string]*traceio.Trace{
			"on disk":           tracetest.ReadPath(t, fixture.Write(t, "toy", whole), o),
			"gzipped on disk":   tracetest.ReadPath(t, fixture.Write(t, "toy.gz", tracetest.Gzipped(whole)), o),
			"from a pipe":       tracetest.Read(t, whole, o),
			"a folder of polls": tracetest.ReadPath(t, tracetest.Folder(t, polls), o),
			"zipped polls":      tracetest.Read(t, tracetest.Zipped(t, polls), o),
		} {
			fixture.Equal(t, name+": format", trace.Format, "toy-binary")
			fixture.Equal(t, name+": tracks", tracetest.Sketch(trace), toyTracks)
		}
	}
}

func TestABinaryFormatHasTheLayers(t *testing.T) {
	traceio.AddFormats(t, toyBinary)
	damaged := toyFile(slices.Concat(toyRecords, []toyRecord{{}}, toyRecords[:1])...)

	trace := tracetest.Read(t, damaged, traceio.Options{To: "4"})
	fixture.Equal(t, "tracks in the window", tracetest.Sketch(trace), "a: 0@1,2 4@5,2")
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[damaged_row:1 duplicate:1]")
	_, err := tracetest.TryRead(t, damaged, traceio.Options{Strict: true})
	fixture.Fails(t, err, "stdin:4: the record has no ID")
}

func TestANamedBinaryFormatChecksTheFile(t *testing.T) {
	traceio.AddFormats(t, toyBinary)
	_, err := tracetest.TryRead(t, tracetest.TidyTable, traceio.Options{Format: "toy-binary"})
	fixture.Fails(t, err, "stdin: it is no toy file")
}

// toyStream is the magic number and then records of a Unix time and a place, up to the end.
var toyStream = &format.Format{
	Name:   "toy-stream",
	Binary: &format.Binary{Recognise: isToy, Read: readToyStream},
}

func readToyStream(file *input.Binary) error {
	file.UseUnixTimes()
	if err := file.UseUnits(gather.Metres); err != nil {
		return err
	}
	node, err := file.Store.Node([]byte("a"), gather.Measured)
	if err != nil {
		return err
	}
	if _, err := file.Content.Discard(len(toyMagic)); err != nil {
		return err
	}
	for number := 1; ; number++ {
		var fix gather.Fix
		switch err := binary.Read(file.Content, binary.BigEndian, &fix.Waypoint); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return file.Settle(number, ledger.Damaged("the last record is short"))
		}
		if err := file.Settle(number, file.Store.Add(node, fix)); err != nil {
			return err
		}
	}
}

func TestAStreamLosesNothingSilently(t *testing.T) {
	traceio.AddFormats(t, toyStream)
	nineOClock := geo.Seconds(time.Date(2020, 1, 1, 9, 0, 0, 0, time.UTC).Unix())
	var records []geo.Waypoint
	for i := range 600 {
		records = append(records, geo.Waypoint{T: nineOClock + geo.Seconds(i), Point: geo.Point{X: float64(i)}})
	}
	records[10].T = geo.Seconds(math.NaN())
	records[20].Y = math.NaN()
	whole := toyMagic + string(fixture.Must(binary.Append(nil, binary.BigEndian, records))(t))

	trace := tracetest.Read(t, whole, traceio.Options{})
	fixture.Equal(t, "not numbers", fmt.Sprint(trace.Dropped), "map[damaged_row:2]")

	trace = tracetest.Read(t, whole, traceio.Options{From: "18:01", To: "18:02", Timezone: "+09:00"})
	fixture.Equal(t, "the start of a window in another zone", trace.From, nineOClock+60)

	packed := tracetest.Gzipped(whole)
	_, err := tracetest.TryRead(t, packed[:len(packed)*3/4], traceio.Options{})
	fixture.Fails(t, err, "stdin: the file is cut off")
}

func TestAFolderFormatIsOnlyARow(t *testing.T) {
	traceio.AddFormats(t, toyFolder)
	archive := fixture.Write(t, "toy.zip", tracetest.Zipped(t, toyWalks("")))
	for _, o := range []traceio.Options{{Strict: true}, {Strict: true, Format: "toy-folder"}} {
		for name, trace := range map[string]*traceio.Trace{
			"on disk":            tracetest.ReadPath(t, tracetest.Folder(t, toyWalks("")), o),
			"zipped":             tracetest.ReadPath(t, archive, o),
			"deep in a zip file": tracetest.Read(t, tracetest.Zipped(t, toyWalks("set/Data/")), o),
		} {
			fixture.Equal(t, name+": format", trace.Format, "toy-folder")
			fixture.Equal(t, name+": tracks", tracetest.Sketch(trace), toyTracks)
		}
	}

	_, err := tracetest.TryRead(t, tracetest.Zipped(t, toyWalks("")), traceio.Options{Format: "table"})
	fixture.Fails(t, err, "stdin is a toy folder, not table")
	_, err = tracetest.TryRead(t, tracetest.TidyTable, traceio.Options{Format: "toy-folder"})
	fixture.Fails(t, err, "a toy folder is a folder or a zip file")
}

func TestTheUserSettlesAFolderOfTwoFormats(t *testing.T) {
	traceio.AddFormats(t, toyFolder)
	files := tracetest.SmallFeed()
	maps.Copy(files, toyWalks(""))
	folder := tracetest.Folder(t, files)
	fixture.Equal(t, "by the table", tracetest.ReadPath(t, folder, traceio.Options{}).Format, "gtfs")
	fixture.Equal(t, "by name", tracetest.ReadPath(t, folder, traceio.Options{Format: "toy-folder"}).Format, "toy-folder")
}

func TestAFormatMayBeBinaryOrText(t *testing.T) {
	isToyJSON := func(head *input.Head) bool { return head.OpensWith(`{"toy"`) }
	asJSON := &format.Text{
		Clues: []format.Clue{{Strength: format.Schema, Found: isToyJSON}},
		Read:  func(file *input.Text) error { return addToyRecord(&file.Source, toyRecords[1]) },
	}
	traceio.AddFormats(t, &format.Format{Name: "toy", Binary: toyBinary.Binary, Text: asJSON})

	for _, o := range []traceio.Options{{}, {Format: "toy"}} {
		for _, content := range []string{toyFile(toyRecords[1]), `{"toy": 1}`} {
			trace := tracetest.Read(t, content, o)
			fixture.Equal(t, "format", trace.Format, "toy")
			fixture.Equal(t, "tracks", tracetest.Sketch(trace), "b: 5@7,7")
		}
	}
	fixture.Equal(t, "other JSON", tracetest.Read(t, samples(t)["geojson"], traceio.Options{}).Format, "geojson")
}
