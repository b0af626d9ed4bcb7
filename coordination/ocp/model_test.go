package ocp_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/coordination/ocp"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

func seconds(s float64) time.Duration { return time.Duration(s * 1e9) }

func shares(u [7]float64) ocp.Shares {
	return ocp.Shares{A: u[0], D: u[1], B: u[2], X: u[3], Df: u[4], Bf: u[5], Y: u[6]}
}

func array(u ocp.Shares) [7]float64 { return [7]float64{u.A, u.D, u.B, u.X, u.Df, u.Bf, u.Y} }

func TestReferenceSolutions(t *testing.T) {
	type solution struct {
		Threshold, B, Y, J float64
		Peak               float64    `json:"peak_time"`
		End                [7]float64 `json:"state_at_30s"`
	}
	type reference struct {
		Beta, Psi float64
		Spread    float64    `json:"lambda_times_neighbours"`
		Eviction  float64    `json:"eviction_rate"`
		Start     [7]float64 `json:"initial_A_D_B_X_Df_Bf_Y"`
		Fixed     []solution `json:"fixed_thresholds"`
		Best      solution
	}

	for line := range bytes.Lines(fixture.Read(t, "reference/ocp-fluid.jsonl")) {
		var ref reference
		fixture.Check(t, json.Unmarshal(line, &ref))
		c := ocp.Chunk{
			Start:    shares(ref.Start),
			Beta:     ref.Beta,
			Spread:   ref.Spread,
			Eviction: ref.Eviction,
			Psi:      ref.Psi,
		}

		for _, want := range append(ref.Fixed, ref.Best) {
			rule := ocp.Threshold(seconds(want.Threshold))
			got := fixture.Must(c.Evaluate(rule))(t)
			fixture.Near(t, "J", got.Cost, want.J, 2e-4)
			fixture.Near(t, "t*", got.Peak.Seconds(), want.Peak, 0.01)

			const steps = 3
			trajectory := fixture.Must(c.Trajectory(rule, steps))(t)
			for i, share := range array(trajectory[steps]) {
				fixture.Near(t, "share at 30 s", share, want.End[i], 2e-5)
			}
		}

		best := fixture.Must(c.Solve())(t)
		fixture.Near(t, "least J", best.Cost, ref.Best.J, 2e-4)
		fixture.Near(t, "threshold", best.Threshold.Seconds(), ref.Best.Threshold, 0.3)
	}
}

// drawChunk covers fresh chunks, busy ones and ones that are evicted fast.
func drawChunk(random *rand.Rand, mostSpread float64) ocp.Chunk {
	logUniform := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }

	start := [7]float64{1}
	sum := 1.0
	for i := 1; i < len(start); i++ {
		share := logUniform(1e-3, 0.4)
		if random.IntN(2) == 1 {
			start[i] = share
			sum += share
		}
	}
	for i := range start {
		start[i] /= sum
	}

	return ocp.Chunk{
		Start:    shares(start),
		Beta:     logUniform(1e-4, 0.2),
		Spread:   logUniform(1, mostSpread),
		Eviction: logUniform(1e-3, 0.3),
		Psi:      0.1 + 0.8*random.Float64(),
	}
}

func TestNeverWorseThanThePlainSweep(t *testing.T) {
	fixture.Long(t)
	draws := 250
	if count, err := strconv.Atoi(os.Getenv("NDNROAM_DRAWS")); err == nil {
		draws = count
	}

	random := rand.New(rand.NewPCG(1, 2))
	for range draws {
		c := drawChunk(random, 12)
		got := fixture.Must(c.Solve())(t)
		if plain := sweep(c); got.Cost > plain+2e-4 {
			t.Errorf("%+v: %+v, and the sweep finds %v", c, got, plain)
		}
		again := fixture.Must(c.Evaluate(ocp.Threshold(got.Threshold)))(t)
		fixture.Near(t, "J of the threshold given", again.Cost, got.Cost, 1e-5)
	}
}

func TestSharesStayShares(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		c := drawChunk(random, ocp.MaxRate)
		rule := ocp.Threshold(seconds(30 * random.Float64()))
		trajectory := fixture.Must(c.Trajectory(rule, 20))(t)
		for _, u := range trajectory {
			all := array(u)
			fixture.Near(t, "sum", floats.Sum(all[:]), 1, 1e-9)
			inRange := floats.Min(all[:]) >= 0 && floats.Max(all[:]) <= 1
			if !inRange {
				t.Fatalf("%+v reaches %+v", c, u)
			}
		}
	}

	// With nobody to serve them and nothing spreading, the idle decay as e^(−βt).
	alone := ocp.Chunk{Start: ocp.Shares{A: 1}, Beta: 0.1}
	trajectory := fixture.Must(alone.Trajectory(ocp.Rule{}, 1))(t)
	fixture.Near(t, "A", trajectory[1].A, math.Exp(-3), 1e-5)
}

func TestBadChunksAreRefused(t *testing.T) {
	allIdle := ocp.Shares{A: 1}
	cases := []struct {
		chunk ocp.Chunk
		want  string
	}{
		{chunk: ocp.Chunk{}, want: "sum to 1"},
		{chunk: ocp.Chunk{Start: allIdle, Beta: math.NaN()}, want: "from 0 to"},
		{chunk: ocp.Chunk{Start: allIdle, Psi: 2}, want: "ψ"},
	}
	for _, c := range cases {
		_, err := c.chunk.Solve()
		fixture.Fails(t, err, c.want)
	}
}

// chunksOfARun returns those of the last slot of the paper's scenario, with 40 videos.
func chunksOfARun(b *testing.B) []ocp.Chunk {
	scenario := fixture.Must(replay.ReadScenario(fixture.ReadyScenario("ocp")))(b)
	scenario.Contents[0].Count = 40
	scenario.Duration = 10 * time.Minute
	loaded := fixture.Must(replay.Load(b.Context(), scenario))(b)

	var latest []ocp.Chunk
	build := func(node ndncache.Node) (ndncache.Policy, error) {
		return ocp.Watched(node, func(chunks []ocp.Chunk) { latest = chunks })
	}
	fixture.Must(loaded.Run(b.Context(), []replay.Policy{{Build: build}}, replay.RunOptions{}))(b)
	return latest
}

// BenchmarkSlot solves 3,600 chunks. The sweep's time does not depend on its input, and is taken from every 20th.
func BenchmarkSlot(b *testing.B) {
	const sweepEvery = 20
	fromRun := chunksOfARun(b)
	random := rand.New(rand.NewPCG(5, 6))
	distinct := make([]ocp.Chunk, 3600)
	for i := range distinct {
		distinct[i] = drawChunk(random, 12)
	}

	for b.Loop() {
		sweeping := fixture.Fastest(1, func() {
			for i := 0; i < len(distinct); i += sweepEvery {
				sweep(distinct[i])
			}
		})
		oneSweep := sweeping / float64(len(distinct)/sweepEvery)

		speedUp := func(chunks []ocp.Chunk) float64 {
			solving := fixture.Fastest(3, func() { fixture.Must(ocp.SolveAll(chunks))(b) })
			return oneSweep * float64(len(chunks)) / solving
		}
		b.ReportMetric(speedUp(fromRun), "×sweep-real")
		b.ReportMetric(speedUp(distinct), "×sweep-distinct")
		b.ReportMetric(float64(len(fromRun)), "real-chunks")
	}
}

func ExampleChunk_Solve() {
	chunk := ocp.Chunk{Start: ocp.Shares{A: 0.999, Y: 0.001}, Beta: 0.1, Spread: 5.6, Eviction: 0.01}
	best, err := chunk.Solve()
	if err != nil {
		log.Fatal(err)
	}
	always, err := chunk.Evaluate(ocp.Constant(1))
	if err != nil {
		log.Fatal(err)
	}

	fmt.Printf("cache for %.0f s: J = %.3f, against %.3f for always caching\n",
		best.Threshold.Seconds(), best.Cost, always.Cost)
	// Output: cache for 6 s: J = 0.216, against 0.228 for always caching
}
