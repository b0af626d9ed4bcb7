package replay

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/settings"
)

// A goal is one value of [Scenario.Goal].
type goal struct {
	name string
	// isMeasuredBy, if set, says which requests it needs, and needs says that in words.
	isMeasuredBy func(*Requests, *Contents) bool
	needs        string
}

var goals = []goal{
	{name: "satisfaction"},
	{name: "latency"},
	{name: "traffic"},
	{name: "bytes"},
	{
		name:         "offload",
		isMeasuredBy: func(r *Requests, _ *Contents) bool { return r.Fallback > 0 },
		needs:        "with a fallback",
	},
	{
		name:         "tiles",
		isMeasuredBy: func(_ *Requests, c *Contents) bool { return c.Cells == "tiles" },
		needs:        `for contents with cells = "tiles", as the use maps has`,
	},
	{
		name:         "rollout",
		isMeasuredBy: func(r *Requests, _ *Contents) bool { return r.asksOnce() },
		needs:        `with arrivals = "once", as the use update has`,
	},
	{
		name:         "reports",
		isMeasuredBy: func(_ *Requests, c *Contents) bool { return c.isLive() },
		needs:        `for contents with cells = "reports", as the use traffic has`,
	},
	{
		name:         "playback",
		isMeasuredBy: func(r *Requests, c *Contents) bool { return c.video() != nil && r.Log == "" },
		needs:        "for contents with chunks, as the use video has",
	},
}

// goalNames gives [Scenario.Goal] its choices.
type goalNames struct{}

func (goalNames) Choices() []string { return namesOf(goals, func(g goal) string { return g.name }) }

// checkGoal refuses one that the scenario does not measure.
func (l *loader) checkGoal() error {
	if l.Goal == "" {
		return nil
	}
	g := goals[slices.Index(goalNames{}.Choices(), l.Goal)]
	measuresIt := func(r Requests) bool { return g.isMeasuredBy(&r, &l.Contents[l.classAskedBy(&r)]) }
	if g.isMeasuredBy == nil || slices.ContainsFunc(l.Requests, measuresIt) {
		return nil
	}
	return settings.Errorf("goal", "%q needs requests %s; add some, or choose another goal", g.name, g.needs)
}
