package studies

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/internal/text"
)

// Finding counts the verdicts in a sentence.
func (s *Study) Finding() string {
	counts := map[Verdict]int{}
	for _, c := range s.Claims {
		counts[c.Verdict]++
	}
	return fmt.Sprintf("Of the %d claims of %s, %d hold, %d differ and %d are inconclusive.",
		len(s.Claims), s.Paper, counts[Holds], counts[Differs], counts[Inconclusive])
}

const verdictRule = "A claim holds if its whole 95% interval is in the range, " +
	"differs if none of it is, and is otherwise inconclusive."

func (s *Study) body() []report.Section {
	headings := []string{"claim", "paper", "measured", "range", "verdict"}
	table := &text.Table{Left: len(headings)}
	table.Add(headings...)
	for _, c := range s.Claims {
		table.Add(c.Claim, c.Paper, c.Measured, c.Rule, string(c.Verdict))
	}

	claims := report.Section{Heading: "Claims", Text: verdictRule, Table: table, List: s.Notes}
	return append([]report.Section{claims}, s.sections...)
}

// String lays the study out for a terminal.
func (s *Study) String() string { return s.text(report.Plain) }

func (s *Study) text(layOut func([]report.Section) string) string {
	paragraphs := slices.Concat(s.Notes, []string{verdictRule, layOut(s.body())})
	return strings.Join(paragraphs, "\n\n") + "\n" + s.Finding() + "\n"
}

// Save writes claims.json, claims.md, the study's scenario and report.html into a folder.
// A file that fails does not stop the others.
func (s *Study) Save(folder string) error {
	page := report.Page{Title: "ndnroam reproduce " + s.Paper, Finding: s.Finding(), Sections: s.body()}

	errJSON := report.SaveJSON(filepath.Join(folder, "claims.json"), s)
	errMarkdown := atomicfile.Write(filepath.Join(folder, "claims.md"), []byte(s.text(report.Markdown)))
	errScenario := atomicfile.Write(filepath.Join(folder, s.Paper+".toml"), []byte(scenarios.Text(s.Paper)))
	errPage := page.Save(folder)
	return cmp.Or(errJSON, errMarkdown, errScenario, errPage)
}
