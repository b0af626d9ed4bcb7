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
)

// writePorto writes trips like the Porto set's: 448 taxis, 49 points a trip on
// average, a trip every 18.4 s.
func writePorto(b *testing.B, rows int) string {
	path := filepath.Join(b.TempDir(), "train.csv")
	file := fixture.Must(os.Create(path))(b)
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 1))
	line := []byte(`"TRIP_ID","CALL_TYPE","ORIGIN_CALL","ORIGIN_STAND","TAXI_ID","TIMESTAMP","DAY_TYPE","MISSING_DATA","POLYLINE"` + "\n")
	for row := range rows {
		start := 1372636800 + row*184/10
		line = fmt.Appendf(line, `"%d620000589","C","","","%d","%d","A","False","[`, start, 20000000+row%448, start)
		lon, lat := -8_650_000+random.IntN(80_000), 41_130_000+random.IntN(50_000)
		for i := range 1 + random.IntN(97) {
			lon, lat = lon+random.IntN(2001)-1000, lat+random.IntN(2001)-1000
			line = fmt.Appendf(line, "%s[-%d.%06d,%d.%06d]", ","[:min(i, 1)], -lon/1e6, -lon%1e6, lat/1e6, lat%1e6)
		}
		fixture.Must(out.Write(append(line, "]\"\n"...)))(b)
		line = line[:0]
	}
	fixture.Check(b, errors.Join(out.Flush(), file.Close()))
	return path
}

// BenchmarkPortoReader sets the whole reader, cleaning and projection included,
// against a peer that only parses.
func BenchmarkPortoReader(b *testing.B) {
	small, large := writePorto(b, 5000), writePorto(b, 50_000)
	ours := func(path string) float64 {
		return fixture.Fastest(5, func() { fixture.Must(traceio.Read(b.Context(), []string{path}, traceio.Options{}))(b) })
	}
	for b.Loop() {
		peer := fixture.Fastest(3, func() {
			file := fixture.Must(os.Open(large))(b)
			defer file.Close()
			rows, trips := csv.NewReader(bufio.NewReader(file)), map[string][][][2]float64{}
			rows.ReuseRecord = true
			fixture.Must(rows.Read())(b)
			for row, err := rows.Read(); err == nil; row, err = rows.Read() {
				var points [][2]float64
				fixture.Check(b, json.Unmarshal([]byte(row[8]), &points))
				trips[row[4]] = append(trips[row[4]], points)
			}
		})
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
		fixture.Must(traceio.Read(b.Context(), []string{path}, traceio.Options{Date: "2014-01-23", From: "09:00", To: "13:00"}))(b)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
	b.ReportMetric(float64(fixture.Must(os.Stat(path))(b).Size())/1e9, "GB-file")
}
