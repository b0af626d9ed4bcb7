package tune

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
)

// A Goal is what a search makes best.
type Goal struct {
	name   string
	metric metrics.Metric
	// unit follows the figure.
	unit string
	// sign turns the figure into a score, of which more is better.
	sign float64
}

const (
	moreIsBetter = 1
	lessIsBetter = -1
)

// goals is all that --goal takes. None can be met by failing requests.
var goals = []Goal{
	{
		name:   "satisfaction",
		metric: metrics.Satisfied,
		unit:   "% of requests satisfied",
		sign:   moreIsBetter,
	},
	{
		name:   "latency",
		metric: metrics.Wait,
		unit:   " ms of waiting for each request, the expired included",
		sign:   lessIsBetter,
	},
	{
		name:   "traffic",
		metric: metrics.Traffic,
		unit:   " B on all links for each request satisfied",
		sign:   lessIsBetter,
	},
}

// GoalNames lists the goals.
func GoalNames() []string {
	names := make([]string, len(goals))
	for i, g := range goals {
		names[i] = g.name
	}
	return names
}

// GoalNamed returns the goal of one of GoalNames.
func GoalNamed(name string) Goal { return goals[slices.Index(GoalNames(), name)] }
