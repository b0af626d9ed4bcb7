package replay_test

import (
	"math"
	"os"
	"runtime"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// timed replays a scenario under each policy on one core, and reports its rate.
func timed(b *testing.B, s replay.Scenario, specs ...string) {
	r := load(b, s)
	summary := r.Summary()
	measuredShare := float64(1 - summary.Warmup/summary.Duration)
	for _, spec := range specs {
		b.Run(spec, func(b *testing.B) {
			var result replay.Result
			for b.Loop() {
				result = runLoaded(b, r, spec)[0]
			}
			seconds := b.Elapsed().Seconds() / float64(b.N)
			b.ReportMetric(float64(summary.Duration)/seconds, "×real-time")
			b.ReportMetric(float64(result.Requests)/measuredShare/seconds, "requests/s")
			b.ReportMetric(1e9*seconds*measuredShare/float64(result.Lookups), "ns/lookup")
			reportMemory(b)
		})
	}
}

func reportMemory(b *testing.B) {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
}

// ready returns a scenario that init prints, with the paths of its traces as they are written.
func ready(t testing.TB, name string) replay.Scenario {
	content := fixture.Must(os.ReadFile(fixture.ReadyScenario(name)))(t)
	return parse(t, string(content))
}

func BenchmarkPortoStudy(b *testing.B) {
	s := ready(b, "ctxcap")
	for _, g := range s.Groups {
		for i := range g.Trace {
			g.Trace[i] = fixture.Path(b, "data/"+g.Trace[i])
		}
	}
	timed(b, s, "lce+pfifo", "ctxcap+pfifo")
}

func BenchmarkCEDOTrial(b *testing.B) { timed(b, ready(b, "cedo"), "cedo") }

func BenchmarkIcarusLine(b *testing.B) {
	timed(b, readScenario(b, "testdata/icarus-line.toml"), "lce+lru")
}

// BenchmarkLargeCity loads and replays an hour of 1,000 and of 10,000 vehicles, at one density and load.
func BenchmarkLargeCity(b *testing.B) {
	secondsFor := func(vehicles int) float64 {
		s := ready(b, "city")
		fleet := s.Groups[0].Generate
		fleet.Nodes = vehicles
		fleet.Side = geo.Metres(4000 * math.Sqrt(float64(vehicles)/80))
		s.Groups[1].Count = vehicles / 8
		return fixture.Fastest(1, func() { run(b, s, "lce+lru") })
	}
	for b.Loop() {
		small := secondsFor(1000)
		large := secondsFor(10_000)
		b.ReportMetric(large, "s")
		b.ReportMetric(large/small, "×time-of-1000")
		reportMemory(b)
	}
}

// BenchmarkRoam sets roam's time for each frame sent, its own messages and fetches included, against LRU's.
func BenchmarkRoam(b *testing.B) {
	r := load(b, replay.Scenario{Assume: &replay.Assumptions{}})
	cost := func(spec string) (seconds, frames float64) {
		var result replay.Result
		seconds = fixture.Fastest(3, func() { result = runLoaded(b, r, spec)[0] })
		for _, link := range result.Links {
			frames += float64(link.Frames)
		}
		return seconds, frames
	}
	for b.Loop() {
		ours, ourFrames := cost("roam")
		theirs, theirFrames := cost("lce+lru")
		b.ReportMetric(ours/theirs, "×lce+lru-a-run")
		b.ReportMetric(ours/ourFrames/(theirs/theirFrames), "×lce+lru-a-frame")
	}
}

// BenchmarkPortoAmongBuildings loads and replays an hour of the taxis on the disc, and on each channel, by turns.
func BenchmarkPortoAmongBuildings(b *testing.B) {
	onDisc := portoHour(b)
	seconds := func(s replay.Scenario) float64 { return fixture.Fastest(1, func() { run(b, s, "lce+lru") }) }
	for _, c := range []struct{ name, model, buildings string }{
		{name: "urban", model: "urban"},
		{name: "urban-with-buildings", model: "urban", buildings: fixture.Path(b, portoBuildings)},
		{name: "walls-with-buildings", model: "walls", buildings: fixture.Path(b, portoBuildings)},
	} {
		s := onDisc
		s.Assume = &replay.Assumptions{Channel: &replay.Channel{Model: c.model}}
		s.Buildings = c.buildings
		b.Run(c.name, func(b *testing.B) {
			var withChannel, without float64
			for b.Loop() {
				withChannel += seconds(s)
				without += seconds(onDisc)
			}
			b.ReportMetric(withChannel/without, "×disc")
		})
	}
}

func BenchmarkFadingBeacons(b *testing.B) {
	s := fadingBeacons(b)
	for b.Loop() {
		run(b, s, "none+lru")
	}
}

func BenchmarkUrbanCity(b *testing.B) { timed(b, onChannel(city(), "urban"), "lce+lru") }

// BenchmarkMaps loads and replays an hour of the Porto taxis.
func BenchmarkMaps(b *testing.B) {
	s := fixture.Must(replay.Use("maps"))(b)
	hour := portoHour(b)
	s.From = hour.From
	s.To = hour.To
	s.Groups = hour.Groups
	for b.Loop() {
		run(b, s, "lce+lru")
	}
	b.ReportMetric(3600*float64(b.N)/b.Elapsed().Seconds(), "×real-time")
	reportMemory(b)
}

// BenchmarkSegments loads and replays a download of 12,500 segments and one of ten times as many, by turns.
func BenchmarkSegments(b *testing.B) {
	secondsFor := func(size string) float64 {
		s := parse(b, download, "PLACES", "[10, 0]", "100_000_000", size, `"60s"`, `"1h"`, "store = 0", "store_bytes = 1e10")
		return fixture.Fastest(1, func() { run(b, s, "lce+lru") })
	}
	var few, many float64
	for b.Loop() {
		few += secondsFor("1e8")
		many += secondsFor("1e9")
	}
	b.ReportMetric(many/few, "×time")
}
