package report

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// classTable has a row for each class that is asked for and each policy. It is nil unless there are several such classes.
func (c *Comparison) classTable(rows []row) *text.Table {
	classes := c.Results[0].Classes
	if !c.every(func(r Run) bool { return len(r.Classes) == len(classes) }) {
		return nil
	}
	var asked []int
	for i := range classes {
		if !c.every(func(r Run) bool { return r.Classes[i].Requests == 0 }) {
			asked = append(asked, i)
		}
	}
	if len(asked) < 2 {
		return nil
	}

	columns := []metrics.Metric{metrics.Requests, metrics.Satisfied, metrics.BytesMet, metrics.FromStores, metrics.Hops, metrics.Latency}
	table := newTable("by class", columns)
	for _, class := range asked {
		for _, r := range rows {
			cells := []string{classes[class].Name + ": " + r.label()}
			for _, m := range columns {
				cells = append(cells, r.cell(m.InClass(class)))
			}
			table.Add(cells...)
		}
	}
	return table
}

// nodeTable has a row for each node that asks, with what each policy satisfies there. It is nil unless that was asked for.
func (c *Comparison) nodeTable(rows []row) *text.Table {
	nodes := c.Results[0].Nodes
	hasSameNodes := func(r Run) bool {
		return slices.EqualFunc(r.Nodes, nodes, func(a, b replay.NodeResult) bool { return a.Name == b.Name })
	}
	if len(nodes) == 0 || !c.every(hasSameNodes) {
		return nil
	}

	headings := []string{"by node, satisfied %", metrics.Requests.Heading}
	for _, r := range rows {
		headings = append(headings, r.label())
	}
	table := &text.Table{Left: 1}
	table.Add(headings...)
	for i, node := range nodes {
		if c.every(func(r Run) bool { return r.Nodes[i].Requests == 0 }) {
			continue
		}
		cells := []string{node.Name, rows[0].cell(metrics.Requests.AtNode(i))}
		for _, r := range rows {
			cells = append(cells, r.cell(metrics.Satisfied.AtNode(i)))
		}
		table.Add(cells...)
	}
	return table
}
