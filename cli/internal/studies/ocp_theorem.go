package studies

import (
	"math"
	"math/rand/v2"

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
	var leads, waitingChanges, holdingChanges []float64
	for _, sample := range each(o.lab, "Theorem 1", o.seeds(20), sampleChunks) {
		leads = append(leads, sample.thresholdLead)
		waitingChanges = append(waitingChanges, sample.waitingChange)
		holdingChanges = append(holdingChanges, sample.holdingChange)
	}

	const solverTolerance = 1e-5
	o.claim(above("J of the best constant σ less J of the best threshold, the least of 25 chunks",
		"not below 0", leads, plain.withDecimals(5), -solverTolerance))
	o.claim(below("B(t*) at ψ = 0.9 less at 0.1", "falls", waitingChanges, plain, 0))
	o.claim(above("Y(t*) at ψ = 0.9 less at 0.1", "rises", holdingChanges, plain, 0))
}

func sampleChunks(seed int) chunkSample {
	const chunks = 25
	random := rand.New(rand.NewPCG(uint64(seed), chunkStream))
	sample := chunkSample{thresholdLead: math.Inf(1)}
	for range chunks {
		chunk := drawChunk(random)
		sample.thresholdLead = min(sample.thresholdLead, thresholdLead(chunk))

		chunk.Psi = 0.1
		light := must(chunk.Solve())
		chunk.Psi = 0.9
		heavy := must(chunk.Solve())
		sample.waitingChange += (heavy.B - light.B) / chunks
		sample.holdingChange += (heavy.Y - light.Y) / chunks
	}
	return sample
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

// thresholdLead is the cost J of the best constant σ, less that of the best threshold. By Theorem 1 it is not negative.
func thresholdLead(chunk ocp.Chunk) float64 {
	threshold := must(chunk.Solve())
	lead := math.Inf(1)
	for tenths := 1.0; tenths <= 10; tenths++ {
		constant := must(chunk.Evaluate(ocp.Constant(tenths / 10)))
		lead = min(lead, constant.Cost-threshold.Cost)
	}
	return lead
}
