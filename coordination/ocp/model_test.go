package ocp_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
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
	for line := range bytes.Lines(fixture.Read(t, "reference/ocp-fluid.jsonl")) {
		var want struct {
			Beta, Psi float64
			Spread    float64    `json:"lambda_times_neighbours"`
			Eviction  float64    `json:"eviction_rate"`
			Start     [7]float64 `json:"initial_A_D_B_X_Df_Bf_Y"`
			Fixed     []solution `json:"fixed_thresholds"`
			Best      solution
		}
		fixture.Check(t, json.Unmarshal(line, &want))
		c := ocp.Chunk{Start: shares(want.Start), Beta: want.Beta, Spread: want.Spread, Eviction: want.Eviction, Psi: want.Psi}
		for _, w := range append(want.Fixed, want.Best) {
			rule := ocp.Threshold(seconds(w.Threshold))
			got := fixture.Must(c.Evaluate(rule))(t)
			fixture.Near(t, "J", got.Cost, w.J, 2e-4)
			fixture.Near(t, "t*", got.Peak.Seconds(), w.Peak, 0.01)
			for i, share := range array(fixture.Must(c.Trajectory(rule, 3))(t)[3]) {
				fixture.Near(t, "share at 30 s", share, w.End[i], 2e-5)
			}
		}
		best := fixture.Must(c.Solve())(t)
		fixture.Near(t, "least J", best.Cost, want.Best.J, 2e-4)
		fixture.Near(t, "threshold", best.Threshold.Seconds(), want.Best.Threshold, 0.3)
	}
}

// sweep is the paper's method: Heun's at 20 ms, from the start, for every 0.1 s of threshold.
func sweep(c ocp.Chunk) float64 {
	const h, steps = 0.02, 1500
	psi, least := cmp.Or(c.Psi, 0.5), math.Inf(1)
	slope := func(u ocp.Shares, sigma float64) ocp.Shares {
		p, r := u.X+u.Y, c.Spread*u.A*(u.D+u.Df)
		return ocp.Shares{
			A: c.Eviction*p - c.Beta*u.A - r, D: c.Beta*u.A - u.D, B: u.D + c.Beta*u.Bf - p*u.B, X: p*u.B + c.Beta*u.Y - c.Eviction*u.X,
			Df: r - u.Df, Bf: u.Df - (sigma*p+c.Beta)*u.Bf, Y: sigma*p*u.Bf - (c.Beta+c.Eviction)*u.Y,
		}
	}
	move := func(u, k ocp.Shares, by float64) ocp.Shares {
		return ocp.Shares{A: u.A + by*k.A, D: u.D + by*k.D, B: u.B + by*k.B, X: u.X + by*k.X, Df: u.Df + by*k.Df, Bf: u.Bf + by*k.Bf, Y: u.Y + by*k.Y}
	}
	for stop := 0; stop <= steps; stop += 5 {
		u, peak := c.Start, c.Start
		for step := range steps {
			sigma := float64(min(1, max(0, stop-step)))
			first := slope(u, sigma)
			if u = move(move(u, first, h/2), slope(move(u, first, h), sigma), h/2); u.B > peak.B {
				peak = u
			}
		}
		least = min(least, psi*peak.B+(1-psi)*peak.Y)
	}
	return least
}

// drawChunk covers fresh chunks, busy ones and ones that are evicted fast.
func drawChunk(random *rand.Rand, mostSpread float64) ocp.Chunk {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	u, sum := [7]float64{1}, 1.0
	for i := 1; i < len(u); i++ {
		u[i] = between(1e-3, 0.4) * float64(random.IntN(2))
		sum += u[i]
	}
	for i := range u {
		u[i] /= sum
	}
	return ocp.Chunk{Start: shares(u), Beta: between(1e-4, 0.2), Spread: between(1, mostSpread), Eviction: between(1e-3, 0.3), Psi: 0.1 + 0.8*random.Float64()}
}

func TestNeverWorseThanThePlainSweep(t *testing.T) {
	fixture.Long(t)
	random, draws := rand.New(rand.NewPCG(1, 2)), 250
	if count, err := strconv.Atoi(os.Getenv("NDNROAM_DRAWS")); err == nil {
		draws = count
	}
	for range draws {
		c := drawChunk(random, 12)
		got, plain := fixture.Must(c.Solve())(t), sweep(c)
		if got.Cost > plain+2e-4 {
			t.Errorf("%+v: %+v, and the sweep finds %v", c, got, plain)
		}
		fixture.Near(t, "J of the threshold given", fixture.Must(c.Evaluate(ocp.Threshold(got.Threshold)))(t).Cost, got.Cost, 1e-5)
	}
}

func TestSharesStayShares(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		c := drawChunk(random, ocp.MaxRate)
		for _, u := range fixture.Must(c.Trajectory(ocp.Threshold(seconds(30*random.Float64())), 20))(t) {
			all := array(u)
			if fixture.Near(t, "sum", floats.Sum(all[:]), 1, 1e-9); !(floats.Min(all[:]) >= 0 && floats.Max(all[:]) <= 1) {
				t.Fatalf("%+v reaches %+v", c, u)
			}
		}
	}
	// With nobody to serve them and nothing spreading, the idle decay as e^(−βt).
	alone := fixture.Must(ocp.Chunk{Start: ocp.Shares{A: 1}, Beta: 0.1}.Trajectory(ocp.Rule{}, 1))(t)
	fixture.Near(t, "A", alone[1].A, math.Exp(-3), 1e-5)
}

func TestBadChunksAreRefused(t *testing.T) {
	for want, c := range map[string]ocp.Chunk{
		"sum to 1":  {},
		"from 0 to": {Start: ocp.Shares{A: 1}, Beta: math.NaN()},
		"ψ":         {Start: ocp.Shares{A: 1}, Psi: 2},
	} {
		_, err := c.Solve()
		fixture.Fails(t, err, want)
	}
}

// BenchmarkSlot solves 3,600 chunks. The sweep's time does not depend on its input, and is taken from every 20th.
func BenchmarkSlot(b *testing.B) {
	s := fixture.Must(replay.ReadScenario(fixture.ReadyScenario("ocp")))(b)
	s.Contents[0].Count, s.Duration = 40, 10*time.Minute
	var fromRun, distinct []ocp.Chunk
	fixture.Must(fixture.Must(replay.Load(b.Context(), s))(b).Run(b.Context(), []replay.Policy{{Build: func(node ndncache.Node) (ndncache.Policy, error) {
		return ocp.Watched(node, func(chunks []ocp.Chunk) { fromRun = chunks })
	}}}, replay.RunOptions{}))(b)
	for random := rand.New(rand.NewPCG(5, 6)); len(distinct) < 3600; {
		distinct = append(distinct, drawChunk(random, 12))
	}
	for b.Loop() {
		plain := fixture.Fastest(1, func() {
			for i := 0; i < len(distinct); i += 20 {
				sweep(distinct[i])
			}
		}) / float64(len(distinct)/20)
		for name, chunks := range map[string][]ocp.Chunk{"real": fromRun, "distinct": distinct} {
			b.ReportMetric(plain*float64(len(chunks))/fixture.Fastest(3, func() { fixture.Must(ocp.SolveAll(chunks))(b) }), "×sweep-"+name)
		}
		b.ReportMetric(float64(len(fromRun)), "real-chunks")
	}
}

func ExampleChunk_Solve() {
	chunk := ocp.Chunk{Start: ocp.Shares{A: 0.999, Y: 0.001}, Beta: 0.1, Spread: 5.6, Eviction: 0.01}
	best, _ := chunk.Solve()
	always, _ := chunk.Evaluate(ocp.Constant(1))
	fmt.Printf("cache for %.0f s: J = %.3f, against %.3f for always caching\n", best.Threshold.Seconds(), best.Cost, always.Cost)
	// Output: cache for 6 s: J = 0.216, against 0.228 for always caching
}
