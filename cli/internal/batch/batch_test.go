package batch

import (
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

func TestBatchesGiveTheOrderOfOneRun(t *testing.T) {
	const tasks, perTask = 3, 1_000_000
	run := func(o replay.RunOptions) (results []uint64, err error) {
		for task := range uint64(tasks) {
			for _, seed := range o.Seeds {
				results = append(results, task*perTask+seed)
			}
		}
		o.Progress(1)
		return results, nil
	}
	var shares []float64
	o := replay.RunOptions{Progress: func(share float64) { shares = append(shares, share) }}
	for seed := range uint64(2*seedsPerBatch() + seedsPerBatch()/2) {
		o.Seeds = append(o.Seeds, seed)
	}

	got := fixture.Must(bySeeds(tasks, o, run, func(result uint64) uint64 { return result }))(t)
	fixture.Equal(t, "whether the shares are those of 2½ batches", slices.Equal(shares, []float64{0.4, 0.8, 1}), true)
	fixture.Equal(t, "whether the results are in order", slices.Equal(got, fixture.Must(run(o))(t)), true)
}
