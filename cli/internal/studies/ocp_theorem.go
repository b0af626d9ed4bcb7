package studies

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/coordination/ocp"
)

// A chunkSample sums up the model's outcomes over some random chunks.
type chunkSample struct {
	// thresholdLead is the least by which the best threshold rule costs less than any constant σ.
	thresholdLead float64
	// These are the mean changes in B(t*) and Y(t*) when the weight ψ goes from light to heavy.
	waitingChange float64
	holdingChange float64
}

// theoremAndWeight tries the model on chunks drawn from around the paper's own settings.
func (o *ocpLab) theoremAndWeight() {
	samples := newRuns(o.lab, "Theorem 1", o.seeds(20), sampleChunks)
	lead := samples.measure(ocpSpec, func(s *chunkSample) float64 { return s.thresholdLead })
	waitingChange := samples.measure(ocpSpec, func(s *chunkSample) float64 { return s.waitingChange })
	holdingChange := samples.measure(ocpSpec, func(s *chunkSample) float64 { return s.holdingChange })

	const solverTolerance = 1e-5
	o.claim(above("J of the best constant σ less J of the best threshold, the least of 25 chunks",
		"not below 0", lead, plain.withDecimals(5), -solverTolerance))
	o.claim(below("B(t*) at ψ = 0.9 less at 0.1", "falls", waitingChange, plain, 0))
	o.claim(above("Y(t*) at ψ = 0.9 less at 0.1", "rises", holdingChange, plain, 0))
}

func sampleChunks(e entrant, seed uint64) chunkSample {
	const chunks = 25
	random := rand.New(rand.NewPCG(seed, chunkStream))
	solve := ocp.Chunk.Solve
	if e.control != nil {
		solve = solveByChance(rand.New(rand.NewPCG(seed, thresholdStream)))
	}

	sample := chunkSample{thresholdLead: math.Inf(1)}
	for range chunks {
		chunk := drawChunk(random)
		lead := leastConstantCost(chunk) - must(solve(chunk)).Cost
		sample.thresholdLead = min(sample.thresholdLead, lead)

		chunk.Psi = 0.1
		light := must(solve(chunk))
		chunk.Psi = 0.9
		heavy := must(solve(chunk))
		sample.waitingChange += (heavy.B - light.B) / chunks
		sample.holdingChange += (heavy.Y - light.Y) / chunks
	}
	return sample
}

// solveByChance draws a threshold evenly from the slot.
func solveByChance(random *rand.Rand) func(ocp.Chunk) (ocp.Outcome, error) {
	const slot = 30 * time.Second
	return func(chunk ocp.Chunk) (ocp.Outcome, error) {
		return chunk.Evaluate(ocp.Threshold(time.Duration(random.Int64N(int64(slot)))))
	}
}

func drawChunk(random *rand.Rand) ocp.Chunk {
	holding := math.Pow(10, -3+1.5*random.Float64())
	return ocp.Chunk{
		Start:    ocp.Shares{A: 1 - holding, Y: holding},
		Beta:     0.02 + 0.13*random.Float64(),
		Spread:   1 + 7*random.Float64(),
		Eviction: 0.02 * random.Float64(),
	}
}

// leastConstantCost is J of the best constant σ. By Theorem 1 the best threshold costs no more.
func leastConstantCost(chunk ocp.Chunk) float64 {
	least := math.Inf(1)
	for tenths := 1.0; tenths <= 10; tenths++ {
		least = min(least, must(chunk.Evaluate(ocp.Constant(tenths/10))).Cost)
	}
	return least
}
