package report

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
)

// tables returns those that have anything to say.
func (c *Comparison) tables() []Section {
	rows := c.rowsWithOracle()
	all := []Section{
		{Heading: "What it is judged by", Table: c.leadTable(rows)},
		{Heading: "All requests", Table: c.headlineTable(rows)},
		{Heading: "Uplink", Table: tabulate("uplink", rows, c.uplinkColumns())},
		{
			Heading: "Against the baseline",
			Text:    "Each difference is paired by seed, with its 95% interval.",
			Table:   c.differenceTable(rows),
		},
		{Heading: "Delivery", Table: tabulate("delivery", rows, c.deliveryColumns())},
		{Heading: "Over the air", Table: tabulate("over the air", rows, c.airColumns())},
		{Heading: "By class", Table: c.classTable(rows)},
		{Heading: "By group", Table: tabulate("by group", rows, c.groupColumns())},
		{Heading: "Why requests failed", Table: tabulate("failed, % of requests", rows, c.failureColumns())},
		{Heading: "By link", Table: tabulate("by link", rows, c.linkColumns())},
		{Heading: "By node", Table: c.nodeTable(rows)},
	}
	return slices.DeleteFunc(all, func(s Section) bool { return s.Table == nil })
}

// newTable returns a table that has only its headings. The corner is the heading of the labels.
func newTable(corner string, columns []metrics.Metric) *text.Table {
	headings := []string{corner}
	for _, m := range columns {
		headings = append(headings, m.Heading)
	}
	table := &text.Table{Left: 1}
	table.Add(headings...)
	return table
}

// tabulate makes a table with a row for each policy, or returns nil if there are no columns.
func tabulate(corner string, rows []row, columns []metrics.Metric) *text.Table {
	if len(columns) == 0 {
		return nil
	}
	table := newTable(corner, columns)
	for _, r := range rows {
		cells := []string{r.label()}
		for _, m := range columns {
			cells = append(cells, r.cell(m))
		}
		table.Add(cells...)
	}
	return table
}

// headlineTable ends with the ceilings. It is nil for runs that have an uplink in place of requests.
func (c *Comparison) headlineTable(rows []row) *text.Table {
	if c.every(hasNoRequests) && hasUplink(c.Results[0]) {
		return nil
	}
	corner := "policy"
	if c.hasGoal() {
		corner = "all requests"
	}
	table := tabulate(corner, rows, headlineColumns)
	for _, r := range rows {
		if r.hasCeiling() {
			ceiling := stats.Of(r.ceilings).Text(metrics.Satisfied.Decimals)
			table.Add(r.ceilingLabel(), r.cell(metrics.Requests), ceiling)
		}
	}
	return table
}

// differenceTable sets each policy against the first. It is nil without several seeds and a second policy.
func (c *Comparison) differenceTable(rows []row) *text.Table {
	others := slices.DeleteFunc(slices.Clone(rows), row.isBaseline)
	if len(c.Statistics) == 0 || len(others) == 0 {
		return nil
	}

	columns := c.differenceColumns()
	table := newTable("less "+c.Results[0].Policy, columns)
	for _, r := range others {
		cells := []string{r.label()}
		for _, m := range columns {
			difference := r.difference(r.baseline, m.Of)
			cell := difference.Signed(m.Decimals)
			if !difference.Clear() {
				cell += " (within noise)"
			}
			cells = append(cells, cell)
		}
		table.Add(cells...)
	}
	return table
}
