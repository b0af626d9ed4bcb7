package studies

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/internal/text"
)

// Finding counts the verdicts.
func (s *Study) Finding() string {
	counts := countVerdicts(s.Claims)
	finding := fmt.Sprintf("Of the %d claims of %s, %d hold, %d differ and %d are inconclusive.",
		len(s.Claims), s.Paper, counts[Holds], counts[Differs], counts[Inconclusive])
	if len(s.SetupChecks) > 0 {
		finding += fmt.Sprintf(" A further %d only check the set-up, since a wrong policy passes them too.", len(s.SetupChecks))
	}
	if len(s.Matches) > 0 {
		matches := countVerdicts(s.Matches)
		finding += fmt.Sprintf(" Of %d independent calculations, the engine matches %d and differs from %d; %d are inconclusive.",
			len(s.Matches), matches[Holds], matches[Differs], matches[Inconclusive])
	}
	return finding
}

func countVerdicts(claims []Claim) map[Verdict]int {
	counts := map[Verdict]int{}
	for _, c := range claims {
		counts[c.Verdict]++
	}
	return counts
}

const verdictRule = "A claim holds if its whole 95% interval is in the range, " +
	"differs if none of it is, and is otherwise inconclusive. " +
	"One that holds is measured again with a wrong policy in the paper's place, " +
	"and only checks the set-up if it still holds or the two figures cannot be told apart."

func (s *Study) body() []report.Section {
	sections := []report.Section{{Heading: "Claims", Text: verdictRule, Table: claimTable(s.Claims), List: s.Notes}}
	if len(s.SetupChecks) > 0 {
		sections = append(sections, report.Section{
			Heading: "Checks of the set-up: a wrong policy passes them too",
			Table:   claimTable(s.SetupChecks),
		})
	}
	sections = append(sections, report.Section{Heading: "The paper's policy against wrong ones", Table: s.contrastTable()})
	if len(s.Matches) > 0 {
		sections = append(sections, report.Section{Heading: "The engine against independent calculations", Table: s.matchTable()})
	}
	return append(sections, s.sections...)
}

// wordTable starts a table whose columns are all set to the left.
func wordTable(headings ...string) *text.Table {
	table := &text.Table{Left: len(headings)}
	table.Add(headings...)
	return table
}

func claimTable(claims []Claim) *text.Table {
	table := wordTable("claim", "paper", "measured", "range", "verdict", "with a wrong policy")
	for _, c := range claims {
		var controls []string
		for _, run := range c.Controls {
			controls = append(controls, fmt.Sprintf("%s: %s, %s", run.Control, run.Measured, run.Verdict))
		}
		table.Add(c.Claim, c.Paper, c.Measured, c.Rule, string(c.Verdict), strings.Join(controls, "; "))
	}
	return table
}

func (s *Study) contrastTable() *text.Table {
	table := wordTable("figure", "wrong policy", "the paper's", "the wrong one's", "difference")
	for _, c := range s.Contrasts {
		table.Add(c.Figure, c.Control, c.Real, c.Wrong, c.Difference)
	}
	return table
}

func (s *Study) matchTable() *text.Table {
	table := wordTable("figure", "calculated", "the engine's less that", "range", "verdict")
	for _, c := range s.Matches {
		table.Add(c.Claim, c.Paper, c.Measured, c.Rule, string(c.Verdict))
	}
	return table
}

// String lays the study out for a terminal.
func (s *Study) String() string { return s.text(report.Plain) }

func (s *Study) text(layOut func([]report.Section) string) string {
	paragraphs := slices.Concat(s.Notes, []string{verdictRule, layOut(s.body())})
	return strings.Join(paragraphs, "\n\n") + "\n" + s.Finding() + "\n"
}

// Save writes claims.json, claims.md, the study's scenario and report.html into a folder.
func (s *Study) Save(folder string) error {
	page := report.Page{Title: "ndnroam reproduce " + s.Paper, Finding: s.Finding(), Version: s.Version, Sections: s.body()}

	files := atomicfile.NewBatch(folder)
	report.AddJSON(files, "claims.json", s)
	files.Write("claims.md", []byte(s.text(report.Markdown)))
	files.Write(s.Paper+".toml", []byte(scenarios.Text(s.Paper)))
	page.AddTo(files)
	return files.Commit()
}
