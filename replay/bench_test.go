package replay_test

import (
	"math"
	"runtime"
	"testing"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// timed replays a scenario under each policy on one core, and reports its rate.
func timed(b *testing.B, s replay.Scenario, specs ...string) {
	r := fixture.Must(replay.Load(b.Context(), s))(b)
	for _, spec := range specs {
		b.Run(spec, func(b *testing.B) {
			var result replay.Result
			for b.Loop() {
				result = fixture.Must(r.Run(b.Context(), policies(b, spec), replay.RunOptions{}))(b)[0]
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			seconds, measured := b.Elapsed().Seconds()/float64(b.N), float64(1-r.Summary().Warmup/r.Summary().Duration)
			b.ReportMetric(float64(r.Summary().Duration)/seconds, "×real-time")
			b.ReportMetric(float64(result.Requests)/measured/seconds, "requests/s")
			b.ReportMetric(1e9*seconds*measured/float64(result.Lookups), "ns/lookup")
			b.ReportMetric(float64(memory.Sys)/1e6, "MB")
		})
	}
}

func ready(t testing.TB, name string) replay.Scenario {
	return fixture.Must(replay.ReadScenario(fixture.ReadyScenario(name)))(t)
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
	timed(b, fixture.Must(replay.ReadScenario("testdata/icarus-line.toml"))(b), "lce+lru")
}

// BenchmarkLargeCity loads and replays an hour of 1,000 and of 10,000 vehicles, at one density and load.
func BenchmarkLargeCity(b *testing.B) {
	city := func(vehicles int) float64 {
		s := ready(b, "city")
		s.Groups[0].Generate.Nodes, s.Groups[0].Generate.Side = vehicles, geo.Metres(4000*math.Sqrt(float64(vehicles)/80))
		s.Groups[1].Count = vehicles / 8
		return fixture.Fastest(1, func() { run(b, s, "lce+lru") })
	}
	for b.Loop() {
		small, large := city(1000), city(10_000)
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		b.ReportMetric(large, "s")
		b.ReportMetric(large/small, "×time-of-1000")
		b.ReportMetric(float64(memory.Sys)/1e6, "MB")
	}
}

// BenchmarkRoam sets roam's time for each frame sent, its own messages and fetches included, against LRU's.
func BenchmarkRoam(b *testing.B) {
	r := fixture.Must(replay.Load(b.Context(), replay.Scenario{Assume: &replay.Assumptions{}}))(b)
	cost := func(spec string) (seconds, frames float64) {
		var result replay.Result
		seconds = fixture.Fastest(3, func() { result = fixture.Must(r.Run(b.Context(), policies(b, spec), replay.RunOptions{}))(b)[0] })
		for _, l := range result.Links {
			frames += float64(l.Frames)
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
