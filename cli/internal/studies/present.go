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
	return fmt.Sprintf("Of the %d claims of %s, %d hold, %d differ and %d are inconclusive.", len(s.Claims), s.Paper, counts[Holds], counts[Differs], counts[Inconclusive])
}

const verdictRule = "A claim holds if its whole 95% interval is in the range, differs if none of it is, and is otherwise inconclusive."

func (s *Study) body() []report.Section {
	t := &text.Table{Left: 5, Rows: [][]string{{"claim", "paper", "measured", "range", "verdict"}}}
	for _, c := range s.Claims {
		t.Add(c.Claim, c.Paper, c.Measured, c.Rule, string(c.Verdict))
	}
	return append([]report.Section{{Heading: "Claims", Text: verdictRule, Table: t, List: s.Notes}}, s.sections...)
}

// String lays the study out for a terminal.
func (s *Study) String() string { return s.text(report.Plain) }

func (s *Study) text(layOut func([]report.Section) string) string {
	return strings.Join(slices.Concat(s.Notes, []string{verdictRule, layOut(s.body())}), "\n\n") + "\n" + s.Finding() + "\n"
}

// Save writes claims.json, claims.md, the study's scenario and report.html into a folder.
func (s *Study) Save(folder string) error {
	return cmp.Or(
		report.SaveJSON(filepath.Join(folder, "claims.json"), s),
		atomicfile.Write(filepath.Join(folder, "claims.md"), []byte(s.text(report.Markdown))),
		atomicfile.Write(filepath.Join(folder, s.Paper+".toml"), []byte(scenarios.Text(s.Paper))),
		report.Page{Title: "ndnroam reproduce " + s.Paper, Finding: s.Finding(), Sections: s.body()}.Save(folder),
	)
}
