package league

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
)

// String lays the league out for a terminal.
func (t *Table) String() string { return report.Plain(t.sections()) }

// Save writes league.json, league.md and report.html into a folder.
func (t *Table) Save(folder string) error {
	sections := t.sections()
	finding := fmt.Sprintf("Over %d cases, roam satisfies %+.1f%% against the best of the papers' policies.",
		len(t.Rows), meanOver(t.Rows, leadOverPapers))
	page := report.Page{Title: "ndnroam league", Finding: finding, Version: t.Version, Sections: sections}

	files := atomicfile.NewBatch(folder)
	report.AddJSON(files, "league.json", t)
	files.Write("league.md", []byte(report.Markdown(sections)))
	page.AddTo(files)
	return files.Commit()
}

// sections has the summary, and a table for each half that has any cases.
func (t *Table) sections() []report.Section {
	summary := &text.Table{Left: 1}
	summary.Add("cases", "number", "mean lead over the best paper %", "mean over the best rival %",
		"least over the best rival %", "over 2% behind", "control, % of bytes")
	sections := []report.Section{{Heading: "roam against its aim", Table: summary}}

	for _, h := range t.halves() {
		if len(h.rows) == 0 {
			continue
		}
		summary.Add(h.summaryCells()...)
		sections = append(sections, report.Section{Heading: h.name + ": requests satisfied, %", Table: h.table()})
	}
	return sections
}

// A half is the cases that were set aside, or those that were not.
type half struct {
	name string
	rows []Row
}

func (t *Table) halves() []half {
	reserved := half{name: "Set aside"}
	design := half{name: "Used in design"}
	for _, row := range t.Rows {
		if row.Reserved {
			reserved.rows = append(reserved.rows, row)
		} else {
			design.rows = append(design.rows, row)
		}
	}
	return []half{reserved, design}
}

func (h half) summaryCells() []string {
	const toleratedLead = -2
	leads := stats.Each(h.rows, leadOverAll)
	behind := 0
	for _, lead := range leads {
		if lead < toleratedLead {
			behind++
		}
	}
	control := meanOver(h.rows, func(row *Row) float64 { return row.ControlShare })

	return []string{
		h.name,
		strconv.Itoa(len(h.rows)),
		fmt.Sprintf("%+.1f", meanOver(h.rows, leadOverPapers)),
		fmt.Sprintf("%+.1f", meanOver(h.rows, leadOverAll)),
		fmt.Sprintf("%+.1f", slices.Min(leads)),
		strconv.Itoa(behind),
		fmt.Sprintf("%.0f", control),
	}
}

func (h half) table() *text.Table {
	headings := slices.Concat(
		[]string{"city, store, popularity, units"},
		columns(),
		[]string{"oracle", "ceiling", "over papers %", "over all %", "the best baseline"},
	)
	table := &text.Table{Left: 1}
	table.Add(headings...)
	for _, row := range h.rows {
		table.Add(row.cells()...)
	}
	return table
}

func (row *Row) cells() []string {
	cells := []string{fmt.Sprintf("%s, %d, %s, %s", row.City, row.Store, row.Popularity, row.Roadside)}
	for _, r := range rivals {
		cells = append(cells, fmt.Sprintf("%.1f", row.Satisfied[r.name].Mean))
	}
	return append(cells,
		row.Satisfied[roam].Text(1),
		fmt.Sprintf("%.1f", row.Oracle),
		fmt.Sprintf("%.1f", row.Ceiling),
		fmt.Sprintf("%+.1f", leadOverPapers(row)),
		fmt.Sprintf("%+.1f", leadOverAll(row)),
		row.Specs[bestBaseline],
	)
}

func leadOverPapers(row *Row) float64 { return row.lead(func(r rival) bool { return r.fromPaper }) }
func leadOverAll(row *Row) float64    { return row.lead(func(rival) bool { return true }) }

// lead is the percentage by which roam satisfies more than the best of the rivals that count.
func (row *Row) lead(counts func(rival) bool) float64 {
	best := 0.0
	for _, r := range rivals {
		if counts(r) {
			best = max(best, row.Satisfied[r.name].Mean)
		}
	}
	if best == 0 {
		best = 1 // there is no percentage of nothing
	}
	return 100 * (row.Satisfied[roam].Mean/best - 1)
}

func meanOver(rows []Row, figure func(*Row) float64) float64 {
	return stats.Of(stats.Each(rows, figure)).Mean
}
