package traceio_test

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// writePorto writes trips like the Porto set's: 448 taxis, 49 points a trip on
// average, a trip every 18.4 s.
func writePorto(b *testing.B, rows int) string {
	const headings = `"TRIP_ID","CALL_TYPE","ORIGIN_CALL","ORIGIN_STAND","TAXI_ID","TIMESTAMP","DAY_TYPE",` +
		`"MISSING_DATA","POLYLINE"` + "\n"
	path := filepath.Join(b.TempDir(), "train.csv")
	file := fixture.Must(os.Create(path))(b)
	out := bufio.NewWriter(file)
	fixture.Must(out.WriteString(headings))(b)

	random := rand.New(rand.NewPCG(1, 1))
	var line []byte
	for row := range rows {
		start := 1372636800 + row*184/10
		taxi := 20000000 + row%448
		line = fmt.Appendf(line[:0], `"%d620000589","C","","","%d","%d","A","False","[`, start, taxi, start)
		line = appendRandomWalk(line, random)
		line = append(line, "]\"\n"...)
		fixture.Must(out.Write(line))(b)
	}
	fixture.Check(b, errors.Join(out.Flush(), file.Close()))
	return path
}

// appendRandomWalk appends the points of a trip in Porto. It counts in millionths of a degree.
func appendRandomWalk(line []byte, random *rand.Rand) []byte {
	lon := -8_650_000 + random.IntN(80_000)
	lat := 41_130_000 + random.IntN(50_000)
	for i := range 1 + random.IntN(97) {
		lon += random.IntN(2001) - 1000
		lat += random.IntN(2001) - 1000
		if i > 0 {
			line = append(line, ',')
		}
		line = fmt.Appendf(line, "[-%d.%06d,%d.%06d]", -lon/1e6, -lon%1e6, lat/1e6, lat%1e6)
	}
	return line
}

// parseWithCSVAndJSON is the peer: the standard library's parsers, and no cleaning.
func parseWithCSVAndJSON(b *testing.B, path string) {
	const taxiColumn, polylineColumn = 4, 8
	file := fixture.Must(os.Open(path))(b)
	defer file.Close()
	rows := csv.NewReader(bufio.NewReader(file))
	rows.ReuseRecord = true
	fixture.Must(rows.Read())(b) // the headings

	trips := map[string][][][2]float64{}
	for row, err := rows.Read(); err == nil; row, err = rows.Read() {
		var points [][2]float64
		fixture.Check(b, json.Unmarshal([]byte(row[polylineColumn]), &points))
		taxi := row[taxiColumn]
		trips[taxi] = append(trips[taxi], points)
	}
}

// BenchmarkPortoReader sets the whole reader, cleaning and projection included,
// against a peer that only parses.
func BenchmarkPortoReader(b *testing.B) {
	small := writePorto(b, 5000)
	large := writePorto(b, 50_000)
	ours := func(path string) float64 {
		return fixture.Fastest(5, func() { tracetest.ReadPath(b, path, traceio.Options{}) })
	}
	for b.Loop() {
		peer := fixture.Fastest(3, func() { parseWithCSVAndJSON(b, large) })
		whole := ours(large)
		b.ReportMetric(whole, "s")
		b.ReportMetric(peer/whole, "×csv+json")
		b.ReportMetric(whole/ours(small), "×time-of-a-tenth")
	}
}

// BenchmarkPortoYear takes four hours out of a file of the full set's size. Run
// it alone: the memory is the most that the process has taken from the system.
func BenchmarkPortoYear(b *testing.B) {
	path := writePorto(b, 1_710_670)
	for b.Loop() {
		tracetest.ReadPath(b, path, traceio.Options{Date: "2014-01-23", From: "09:00", To: "13:00"})
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
	info := fixture.Must(os.Stat(path))(b)
	b.ReportMetric(float64(info.Size())/1e9, "GB-file")
}
