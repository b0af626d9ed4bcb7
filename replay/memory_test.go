package replay_test

import (
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
	"github.com/ndnroam/ndnroam/replay"
)

// town is a scenario whose sizes are there to be replaced.
const town = `
duration = "20s"
radios = [{ name = "r", range = 100 }]
groups = [
  { name = "cars", generate = { nodes = 20, side = 1000 }, radios = ["r"], store = 20, roles = ["consumer"] },
  { name = "origin", at = [[500, 500]], radios = ["r"], roles = ["producer"] },
]
contents = [{ count = 1000 }]
requests = [{ rate = 0.2 }]
`

// A strain makes one part of the town large, in proportion to a scale.
type strain struct {
	name    string
	changes func(scale int) []string
}

// changesf formats changes that have a bar between each text and the next.
func changesf(format string, args ...any) []string {
	return strings.Split(fmt.Sprintf(format, args...), "|")
}

var strains = []strain{
	{name: "tracks", changes: func(n int) []string {
		return changesf(`"20s"|"%dh"|range = 100|range = 1|0.2|1e-5|side = 1000|side = 1000, model = "direction"`, 20*n)
	}},
	{name: "nodes", changes: func(n int) []string {
		return changesf(`nodes = 20, side = 1000|nodes = %d, side = 50000`, 3000*n)
	}},
	{name: "idle nodes", changes: func(n int) []string {
		return changesf(`nodes = 20, side = 1000|nodes = %d, side = 50000|0.2|1e-5`, 3000*n)
	}},
	{name: "contacts", changes: func(n int) []string {
		return changesf(`"20s"|"%dm"|nodes = 20|nodes = 300|0.2|1e-5`, 15*n)
	}},
	{name: "crowd", changes: func(n int) []string {
		return changesf(`"20s"|"1s"|nodes = 20, side = 1000|nodes = %d, side = 50, min_speed = 0.01, max_speed = 0.01`, 400+100*n)
	}},
	{name: "buildings", changes: func(n int) []string {
		return changesf(`range = 100|channel = "urban"|side = 1000|side = %d, block = 50, model = "streets"`, 5000+1500*n)
	}},
	{name: "contents", changes: func(n int) []string { return changesf(`count = 1000|count = %d`, 100_000*n) }},
	{name: "videos", changes: func(n int) []string {
		return changesf(`count = 1000|count = %d, chunks = [50, 150]`, 1000*n)
	}},
	{name: "segments", changes: func(n int) []string {
		return changesf(`count = 1000|count = %d, size = 800_000, segment = 8000`, 1000*n)
	}},
	{name: "downloads", changes: func(n int) []string {
		return changesf(`count = 1000|count = %d, size = 1e8, segment = 8000|rate = 0.2|arrivals = "once"`, 2*n)
	}},
	{name: "favourites", changes: func(n int) []string {
		return changesf(`count = 1000|count = %d|0.2|0.2, favourites = %d`, 20_000*n, 15_000*n)
	}},
	{name: "stored", changes: func(n int) []string {
		return changesf(`count = 1000|count = %d, kept = "store"|roles = ["producer"]|store = 1e9, roles = ["producer"]`, 40_000*n)
	}},
	{name: "wires", changes: func(n int) []string {
		return changesf(`groups = [|wires = [{ from = "mesh", pattern = "all" }]
groups = [{ name = "mesh", count = %d },`, 170+30*n)
	}},
	{name: "rate", changes: func(n int) []string {
		return changesf(`"20s"|"5s"|0.2|%d, zipf = 0`, 600*n)
	}},
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// measure returns the estimates, and the largest live heap at a few times in a run.
func (s strain) measure(t testing.TB, scale int, spec string) (least, likely, measured float64) {
	before := liveHeap()
	r := load(t, parse(t, town, s.changes(scale)...))
	next := 0.3
	look := func(share float64) {
		if share >= next {
			next += 0.3
			measured = max(measured, liveHeap()-before)
		}
	}
	fixture.Must(r.Run(t.Context(), policies(t, spec), replay.RunOptions{Progress: look}))(t)
	least, likely = r.Estimates()
	return least, likely, measured
}

func TestEstimatesFollowTheHeap(t *testing.T) {
	fixture.Long(t)
	for _, s := range strains {
		least, likely, measured := s.measure(t, 1, "lce+lru")
		if least > 1.2*measured || likely < 0.5*measured {
			t.Errorf("%s: the estimate is from %.0f to %.0f B, and the heap %.0f B", s.name, least, likely, measured)
		}
	}
}

func TestWhatWouldNotFitIsRefusedWithTheSettingToLower(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "200MiB")
	for changes, want := range map[string]string{
		`"20s"|"8760h"`:             `test.toml:2: duration: .* the tracks of "cars" .* shorten the duration`,
		`"20s"|"2000h"`:             `test.toml:2: duration: .* contacts, so shorten the duration`,
		`nodes = 20|nodes = 100000`: `test.toml:5: nodes: .* 100,000 nodes of "cars", so use fewer`,
		`nodes = 20, side = 1000|nodes = 5000, side = 50`: `test.toml:3: range: .* 1[23],000,000 contacts, so use a smaller range`,
		`count = 1000|count = 10000000`:                   `test.toml:8: count: .* 10,000,000 contents`,
		`count = 1000|count = 1000, chunks = [10000]`:     `test.toml:8: count: .* 10,000,000 contents`,
		`0.2|1e6`: `test.toml:9: rate: .* 80,000,000 requests within their lifetime`,
		`count = 1000|count = 500000|0.2|0.2, favourites = 1e9`: `test.toml:9: favourites: .* 10,000,000 favourites`,
	} {
		_, err := replay.Load(t.Context(), parse(t, town, strings.Split(changes, "|")...))
		fixture.Fails(t, err, "would take about", "210 MB that GOMEMLIMIT allows")
		if !regexp.MustCompile(want).MatchString(fmt.Sprint(err)) {
			t.Errorf("with %s: got %v, want %s", changes, err, want)
		}
	}

	r := load(t, parse(t, town, `"20s"`, `"100h"`, "0.2", "10"))
	_, err := r.Bounds(t.Context(), replay.RunOptions{})
	fixture.Fails(t, err, "72,000,000 requests", "without the bounds")
	_, err = r.Run(t.Context(), policies(t, "lce+lru"), replay.RunOptions{Seeds: make([]uint64, 100_000)})
	fixture.Fails(t, err, "100,000 results", "fewer seeds")
}

// A consumer that holds all the contents sends no Interest, so its rate takes no memory.
func TestAHighRateIsNotRefusedIfStoresCanAnswer(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "200MiB")
	load(t, parse(t, town, "0.2", "1e6", "count = 1000", "count = 20"))
}

// hoarding returns a policy that takes so much at each node, which no estimate knows of.
func hoarding(bytes int) []replay.Policy {
	build := func(ndncache.Node) (ndncache.Policy, error) {
		admitter := &hoarder{Admitter: admission.LCE(), hoard: make([]byte, bytes)}
		time.Sleep(25 * time.Millisecond) // so that the runs overlap, and outlast a look at the heap
		return ndncache.Policy{Admitter: admitter, Evictor: replacement.LRU()}, nil
	}
	return []replay.Policy{{Name: "hoarder", Build: build}}
}

type hoarder struct {
	ndncache.Admitter
	hoard []byte
}

func TestRunsThatFillTheMemoryGoOneAtATimeOrFail(t *testing.T) {
	r := load(t, parse(t, town))
	options := replay.RunOptions{Seeds: []uint64{1, 2}, Workers: 2}
	want := fixture.Must(r.Run(t.Context(), hoarding(0), options))(t)

	// This leaves 100 MB, for 21 nodes in each run.
	t.Setenv("GOMEMLIMIT", fmt.Sprint(int((liveHeap()+100e6)/0.8)))
	var told notes
	ctx := progress.WithListener(t.Context(), &told)
	got := fixture.Must(r.Run(ctx, hoarding(4e6), options))(t)
	fixture.Equal(t, "whether the results are the same", reflect.DeepEqual(got, want), true)
	fixture.Equal(t, "whether it says so", strings.Contains(fmt.Sprint(told), "1 run at a time"), true)

	_, err := r.Run(ctx, hoarding(20e6), options)
	fixture.Fails(t, err, "policy hoarder", "the memory ran out", "GOMEMLIMIT", "fewer nodes")
}

// notes is a listener that keeps them.
type notes []string

func (*notes) Begin(string) (show func(float64), end func()) { return func(float64) {}, func() {} }

func (n *notes) Note(line string) { *n = append(*n, line) }

// BenchmarkEstimates gives each estimate as a multiple of the heap.
func BenchmarkEstimates(b *testing.B) {
	for _, s := range strains {
		for _, spec := range []string{"lce+lru", "roam"} {
			b.Run(s.name+"/"+spec, func(b *testing.B) {
				least, likely, measured := s.measure(b, 10, spec)
				b.ReportMetric(measured/1e6, "MB")
				b.ReportMetric(least/measured, "least/heap")
				b.ReportMetric(likely/measured, "likely/heap")
			})
		}
	}
}
