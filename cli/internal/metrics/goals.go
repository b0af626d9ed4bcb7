package metrics

import "slices"

// A Goal is a metric that policies are ranked by, and tuned for.
type Goal struct {
	Name string
	Metric
	// Sign turns the figure into a score, of which more is better.
	Sign float64
	// Achieves says that a policy reaches a figure, Unit follows a figure that
	// stands alone, and Lead follows the amount by which one policy is better.
	Achieves, Unit, Lead string
	// Beside has the figures that belong with it. Aside, if set, is a sentence with a %s for each of the first few.
	Beside []Metric
	Aside  string
	// IsShareOfRequests is set if the ceiling is of the same kind.
	IsShareOfRequests bool
}

// The signs of a goal.
const (
	MoreIsBetter = 1
	LessIsBetter = -1
)

// goals is all that a scenario's goal and --goal take. None can be met by failing requests, but for
// offload, which is for requests that have a last resort.
var goals = []Goal{
	{
		Name:              "satisfaction",
		Metric:            Satisfied,
		Sign:              MoreIsBetter,
		Achieves:          "satisfies %s%% of requests",
		Unit:              "% of requests satisfied",
		Lead:              "points more",
		Beside:            []Metric{BytesMet},
		Aside:             "That is %s% of the bytes asked for.",
		IsShareOfRequests: true,
	},
	{
		Name:     "latency",
		Metric:   Wait,
		Sign:     LessIsBetter,
		Achieves: "has a mean wait of %s ms",
		Unit:     " ms of waiting for each request, the expired included",
		Lead:     "ms less",
	},
	{
		Name:     "traffic",
		Metric:   Traffic,
		Sign:     LessIsBetter,
		Achieves: "sends %s B for each request satisfied",
		Unit:     " B on all links for each request satisfied",
		Lead:     "B less",
	},
	{
		Name:     "bytes",
		Metric:   BytesMet,
		Sign:     MoreIsBetter,
		Achieves: "delivers %s%% of the bytes asked for",
		Unit:     "% of the bytes asked for delivered",
		Lead:     "points more",
		Beside:   []Metric{Satisfied},
		Aside:    "That is %s% of the requests.",
	},
	{
		Name:     "offload",
		Metric:   Offloaded,
		Sign:     MoreIsBetter,
		Achieves: "keeps %s%% of the traffic off the cellular link",
		Unit:     "% of the traffic kept off the cellular link",
		Lead:     "points more",
		Beside:   []Metric{KeptOff, Satisfied},
		Aside:    "That is %s MB, with %s% of requests satisfied.",
	},
	{
		Name:              "tiles",
		Metric:            TilesInTime,
		Sign:              MoreIsBetter,
		Achieves:          "has %s%% of the tiles there in time",
		Unit:              "% of the tiles there in time",
		Lead:              "points more",
		IsShareOfRequests: true,
	},
	{
		Name:     "rollout",
		Metric:   UpdatedOverTime,
		Sign:     MoreIsBetter,
		Achieves: "has %s%% of the fleet updated, on average over time",
		Unit:     "% of the fleet updated, on average over time",
		Lead:     "points more",
		Beside:   []Metric{UpdatedAtEnd, HalfUpdated, MostUpdated},
		Aside:    "At the end it has %s%.",
	},
	{
		Name:              "reports",
		Metric:            ReportsInTime,
		Sign:              MoreIsBetter,
		Achieves:          "has %s%% of the reports there in time",
		Unit:              "% of the reports there in time",
		Lead:              "points more",
		Beside:            []Metric{ReportAge},
		Aside:             "They are %s s old on average.",
		IsShareOfRequests: true,
	},
	{
		Name:     "playback",
		Metric:   Interrupted,
		Sign:     LessIsBetter,
		Achieves: "leaves viewers with no picture for %s%% of their time",
		Unit:     "% of the viewers' time with no picture",
		Lead:     "points less",
		Beside:   []Metric{FirstPicture, Breaks, NeverShown},
		Aside:    "A video starts after %s s and has %s stalls, but %s% never start.",
	},
}

// GoalNames lists the goals, the usual one first.
func GoalNames() []string {
	names := make([]string, len(goals))
	for i, g := range goals {
		names[i] = g.Name
	}
	return names
}

// GoalNamed returns the goal of one of GoalNames, and for any other name the usual one.
func GoalNamed(name string) Goal { return goals[max(0, slices.Index(GoalNames(), name))] }
