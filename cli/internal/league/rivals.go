package league

import (
	"context"
	"slices"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/tune"
	"github.com/ndnroam/ndnroam/replay"
)

const (
	roam         = "roam"
	bestBaseline = "best baseline"
)

// A rival is a column of the table beside roam's. Its SPEC in a case is the best that tuning found for it there.
type rival struct {
	name      string
	fromPaper bool
	// starts gives the SPECs that tuning begins with, given the best pairs of the baselines.
	// A rival without it is not tuned, and its name is its SPEC.
	starts func(bestPairs []string) []string
}

var rivals = []rival{
	{name: "lce+lru"},
	{name: "ctxcap", fromPaper: true, starts: ctxCAPPairs},
	{name: "ocp", fromPaper: true, starts: only("ocp")},
	{name: "cedo", fromPaper: true, starts: only("cedo")},
	{name: "enroute", fromPaper: true, starts: only("enroute")},
	{name: "grims", starts: only("grims")},
	{name: bestBaseline, starts: bestTwo},
}

func only(spec string) func([]string) []string {
	return func([]string) []string { return []string{spec} }
}

// ctxCAPPairs lets ctxCAP have the best evictor, as well as its paper's two.
func ctxCAPPairs(bestPairs []string) []string {
	return []string{"ctxcap+pfifo", "ctxcap+lru", "ctxcap+" + tune.EvictorOf(bestPairs[0])}
}

func bestTwo(bestPairs []string) []string { return bestPairs[:2] }

// columns names the rivals, and then roam.
func columns() []string {
	var names []string
	for _, r := range rivals {
		names = append(names, r.name)
	}
	return append(names, roam)
}

// The seed that rivals are tuned on is none of those that all are judged on.
const tuningSeed = 1000

// chooseSpecs returns the SPEC of each column on one replay.
func chooseSpecs(ctx context.Context, r *replay.Replay) (map[string]string, error) {
	search := tune.Search{
		Replay:  r,
		Goal:    metrics.GoalNamed("satisfaction"),
		Options: replay.RunOptions{Seeds: []uint64{tuningSeed}, Workers: 1},
		Parse:   ndnroam.Parse,
		Whole:   ndnroam.Policies(),
	}
	pairs, err := search.Pairs(ctx)
	if err != nil {
		return nil, err
	}
	baselinePairs := slices.DeleteFunc(pairs, func(pair string) bool { return tune.AdmitterOf(pair) == "ctxcap" })

	specs := map[string]string{roam: roam}
	for _, rival := range rivals {
		if rival.starts == nil {
			specs[rival.name] = rival.name
			continue
		}
		ranked, err := search.RankTuned(ctx, rival.name, rival.starts(baselinePairs))
		if err != nil {
			return nil, err
		}
		specs[rival.name] = ranked[0]
	}
	return specs, nil
}
