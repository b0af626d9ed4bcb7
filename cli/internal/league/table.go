package league

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/internal/text"
)

// lead is the percentage by which roam satisfies more than the best of some columns.
func (row *Row) lead(over []string) float64 {
	best := 0.0
	for _, column := range over {
		best = max(best, row.Satisfied[column].Mean)
	}
	return 100 * (row.Satisfied["roam"].Mean/cmp.Or(best, 1) - 1)
}

func (row *Row) overPapers() float64 { return row.lead(papers) }
func (row *Row) overAll() float64    { return row.lead(columns[:len(columns)-1]) }

func (row *Row) name() string {
	return fmt.Sprintf("%s, %d, %s, %s", row.City, row.Store, row.Popularity, row.Roadside)
}

// halves returns the cases set aside and those used in design, where there are any.
func (t *Table) halves() (names []string, rows [][]Row) {
	for i, name := range []string{"Set aside", "Used in design"} {
		if half := slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return r.Reserved != (i == 0) }); len(half) > 0 {
			names, rows = append(names, name), append(rows, half)
		}
	}
	return names, rows
}

func (t *Table) sections() []report.Section {
	summary := &text.Table{Left: 1, Rows: [][]string{{"cases", "number", "mean lead over the best paper %", "mean over the best rival %", "least over the best rival %", "over 2% behind", "control, % of bytes"}}}
	sections := []report.Section{{Heading: "roam against its aim", Table: summary}}
	names, halves := t.halves()
	for i, rows := range halves {
		leads := stats.Each(rows, (*Row).overAll)
		behind := len(slices.DeleteFunc(slices.Clone(leads), func(lead float64) bool { return lead >= -2 }))
		summary.Add(names[i], strconv.Itoa(len(rows)), fmt.Sprintf("%+.1f", stats.Of(stats.Each(rows, (*Row).overPapers)).Mean), fmt.Sprintf("%+.1f", stats.Of(leads).Mean),
			fmt.Sprintf("%+.1f", slices.Min(leads)), strconv.Itoa(behind), fmt.Sprintf("%.0f", stats.Of(stats.Each(rows, func(r *Row) float64 { return r.ControlShare })).Mean))
		table := &text.Table{Left: 1, Rows: [][]string{slices.Concat([]string{"city, store, popularity, units"}, columns, []string{"oracle", "ceiling", "over papers %", "over all %", "the best baseline"})}}
		for _, row := range rows {
			cells := []string{row.name()}
			for _, column := range columns[:len(columns)-1] {
				cells = append(cells, fmt.Sprintf("%.1f", row.Satisfied[column].Mean))
			}
			table.Add(append(cells, row.Satisfied["roam"].Text(1), fmt.Sprintf("%.1f", row.Oracle), fmt.Sprintf("%.1f", row.Ceiling),
				fmt.Sprintf("%+.1f", row.overPapers()), fmt.Sprintf("%+.1f", row.overAll()), row.Specs["best baseline"])...)
		}
		sections = append(sections, report.Section{Heading: names[i] + ": requests satisfied, %", Table: table})
	}
	return sections
}

// String lays the league out for a terminal.
func (t *Table) String() string { return report.Plain(t.sections()) }

// Save writes league.json, league.md and report.html into a folder.
func (t *Table) Save(folder string) error {
	finding := fmt.Sprintf("Over %d cases, roam satisfies %+.1f%% against the best of the papers' policies.", len(t.Rows), stats.Of(stats.Each(t.Rows, (*Row).overPapers)).Mean)
	return cmp.Or(
		report.SaveJSON(filepath.Join(folder, "league.json"), t),
		atomicfile.Write(filepath.Join(folder, "league.md"), []byte(report.Markdown(t.sections()))),
		report.Page{Title: "ndnroam league", Finding: finding, Sections: t.sections()}.Save(folder),
	)
}
