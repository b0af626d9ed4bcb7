package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
)

// A goal is what policies are ranked by.
type goal struct{ metrics.Goal }

// goal is the scenario's. Without one it is satisfaction, unless that cannot tell the policies apart.
func (c *Comparison) goal() goal {
	const nearlyAll = 0.995
	onlyUplink := c.every(hasNoRequests) && c.every(hasUplink)
	nearlyAllSatisfied := c.every(func(r Run) bool { return r.Satisfaction() > nearlyAll })

	switch {
	case c.hasGoal():
		return goal{Goal: metrics.GoalNamed(c.Scenario.Goal)}
	case onlyUplink:
		return percentageGoal(metrics.SlotsServed, "keeps the minimum rate in %s%% of slots")
	case nearlyAllSatisfied && c.every(hasCellular):
		return goal{Goal: metrics.GoalNamed("offload")}
	case nearlyAllSatisfied:
		return percentageGoal(metrics.HitRatio, "has a hit ratio of %s%%")
	}
	return goal{Goal: metrics.GoalNamed("satisfaction")}
}

func percentageGoal(m metrics.Metric, achieves string) goal {
	return goal{Goal: metrics.Goal{Metric: m, Sign: metrics.MoreIsBetter, Achieves: achieves, Lead: "points more"}}
}

// rank returns the rows, the best first. A tie keeps their order.
func (g goal) rank(rows []row) []row {
	type scoredRow struct {
		row  row
		mean float64
	}
	scored := make([]scoredRow, len(rows))
	for i, r := range rows {
		scored[i] = scoredRow{row: r, mean: g.Sign * r.interval(g.Of).Mean}
	}
	slices.SortStableFunc(scored, func(a, b scoredRow) int { return cmp.Compare(b.mean, a.mean) })

	ranked := make([]row, len(rows))
	for i, s := range scored {
		ranked[i] = s.row
	}
	return ranked
}

// RetransmissionCaveat goes with any verdict on policies that did not face the same requests.
const RetransmissionCaveat = "Consumers retransmit, so the Interests depend on the policy, and each counts as a request."

// Finding says which policy did best, and whether its lead is real.
func (c *Comparison) Finding() string {
	if c.every(hasNoRequests) && !c.every(hasUplink) {
		return "There are no requests, so no policy is ranked."
	}
	sentences := append([]string{c.bestAndItsLead()}, c.asides()...)
	if c.Scenario.RequestsDependOnPolicy {
		sentences = append(sentences, RetransmissionCaveat)
	}
	return strings.Join(sentences, " ")
}

func (c *Comparison) bestAndItsLead() string {
	g := c.goal()
	ranked := g.rank(c.rows())
	best, others := ranked[0], ranked[1:]
	sentence := best.label() + " " + fmt.Sprintf(g.Achieves, best.cell(g.Metric))
	if len(others) == 0 {
		return sentence + "."
	}

	rival := runnerUp(best, others)
	lead := best.difference(rival.runs, g.Of).Times(g.Sign)
	if isTie := lead.Mean == 0 && lead.Margin == 0; isTie && c.hasGoal() {
		return fmt.Sprintf("%s, and so does %s.", sentence, rival.label())
	}
	sentence += fmt.Sprintf(", %s %s than %s", lead.Text(g.Decimals), g.Lead, rival.label())
	switch {
	case lead.Count < 2:
		return sentence + ", on one seed; --seeds 5 would show whether that is noise."
	case lead.Clear():
		return fmt.Sprintf("%s, a clear lead over %d seeds.", sentence, lead.Count)
	}
	return fmt.Sprintf("%s, which is within the noise of %d seeds.", sentence, lead.Count)
}

// runnerUp is the first of the others that has the best's settings or, if none has, the first of all.
func runnerUp(best row, others []row) row {
	for _, other := range others {
		if maps.Equal(other.settings(), best.settings()) {
			return other
		}
	}
	return others[0]
}
