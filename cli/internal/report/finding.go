package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// A goal is the metric that policies are ranked by, the highest first.
type goal struct {
	metric
	// achieves says in words that a policy reaches a figure.
	achieves string
}

// goal is satisfaction, unless that cannot tell the policies apart.
func (c *Comparison) goal() goal {
	nearlyAll := c.every(func(r Run) bool { return r.Satisfaction() > 0.995 })
	switch {
	case c.every(func(r Run) bool { return r.Requests == 0 && hasUplink(r) }):
		return goal{connected, "keeps the minimum rate in %s%% of slots"}
	case nearlyAll && c.every(hasCellular):
		return goal{offloaded, "keeps %s%% of the traffic off the cellular link"}
	case nearlyAll:
		return goal{hitRatio, "has a hit ratio of %s%%"}
	}
	return goal{satisfaction, "satisfies %s%% of requests"}
}

func (g goal) rank(rows []row) []row {
	means := map[*Run]float64{}
	for _, r := range rows {
		means[&r.runs[0]] = r.interval(g.of).Mean
	}
	return slices.SortedStableFunc(slices.Values(rows), func(a, b row) int { return cmp.Compare(means[&b.runs[0]], means[&a.runs[0]]) })
}

// Finding says in a sentence which policy did best, and whether its lead is real.
func (c *Comparison) Finding() string {
	g := c.goal()
	ranked := g.rank(c.rows())
	best := ranked[0]
	sentence := best.label() + " " + fmt.Sprintf(g.achieves, best.interval(g.of).Text(g.decimals))
	rival := slices.IndexFunc(ranked[1:], func(r row) bool { return maps.Equal(r.runs[0].Settings, best.runs[0].Settings) })
	if len(ranked) == 1 {
		return sentence + "."
	}
	next := ranked[1+max(0, rival)]
	lead := best.difference(next.runs, g.of)
	switch sentence += fmt.Sprintf(", %s points more than %s", lead.Text(g.decimals), next.label()); {
	case lead.Count < 2:
		return sentence + ", on one seed; --seeds 5 would show whether that is noise."
	case lead.Clear():
		return fmt.Sprintf("%s, a clear lead over %d seeds.", sentence, lead.Count)
	}
	return fmt.Sprintf("%s, which is within the noise of %d seeds.", sentence, lead.Count)
}
