// Package studies repeats the experiments of the five papers, and judges their claims.
//
// Each paper has a row in the table of papers, a ready scenario of the same name,
// and a file of that name, whose judgeClaims lists its experiments.
package studies

import (
	"context"
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/datafolder"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/replay"
)

type paper struct {
	name string
	// readsTraces is set if it has a use for the public traces.
	readsTraces bool
	// plan sets the experiments up, and runs none.
	plan func(*lab) experiments
}

// experiments are those of one paper.
type experiments interface {
	// wrongPolicies are run in the place of the paper's.
	wrongPolicies() []*control
	// contrastPolicies measures what should tell the paper's policy from those.
	contrastPolicies()
	// judgeClaims runs all the rest.
	judgeClaims()
}

var papers = []paper{
	{name: "ctxcap", readsTraces: true, plan: planCtxCAP},
	{name: "ocp", plan: planOCP},
	{name: "cedo", readsTraces: true, plan: planCEDO},
	{name: "enroute", plan: planEnroute},
	{name: "exchange", plan: planExchange},
}

// Names lists the studies.
func Names() []string {
	names := make([]string, len(papers))
	for i, p := range papers {
		names[i] = p.name
	}
	return names
}

// ReadsTraces reports whether the study of that name has a use for [Options.Data].
func ReadsTraces(name string) bool {
	return slices.ContainsFunc(papers, func(p paper) bool { return p.name == name && p.readsTraces })
}

// Options say how to run a study.
type Options struct {
	// Data is the folder of the public traces. Without it, synthetic tracks stand in where they can.
	Data  string
	Quick bool
	// Seeds replaces the study's own number of seeds.
	Seeds   int
	Workers int
	// Begin, if set, is told of each step. It returns a function that is told the share done, and one for the end.
	Begin func(step string) (show func(share float64), end func())
}

// A Study is the outcome of one paper's experiments.
type Study struct {
	Format  int      `json:"format"`
	Version string   `json:"version"`
	Paper   string   `json:"paper"`
	Notes   []string `json:"notes"`
	Claims  []Claim  `json:"claims"`
	// SetupChecks are the claims that hold, but that a wrong policy passes too. They are not among Claims.
	SetupChecks []Claim    `json:"setup_checks"`
	Contrasts   []Contrast `json:"contrasts"`
	// Matches set the engine against calculations that bypass it. Their Paper is
	// the calculation's figure, and their Measured the engine's less that.
	Matches []Claim `json:"matches,omitempty"`
	// Tables holds the further figures, by heading. The first row of each is its headings.
	Tables map[string][][]string `json:"tables"`

	sections []report.Section
}

// Run runs the study of one of Names.
func Run(ctx context.Context, name string, o Options) (_ *Study, err error) {
	if o.Data != "" {
		if err := datafolder.Check(o.Data); err != nil {
			return nil, err
		}
	}

	defer catch(&err)
	l, planned := newLab(ctx, name, o)
	planned.judgeClaims()
	planned.contrastPolicies()

	for _, section := range l.sections {
		if section.Table != nil {
			l.Tables[section.Heading] = section.Table.Rows
		}
	}
	return l.Study, nil
}

func newLab(ctx context.Context, name string, o Options) (*lab, experiments) {
	study := &Study{
		Format:      replay.FormatVersion,
		Version:     version.String(),
		Paper:       name,
		Notes:       []string{},
		SetupChecks: []Claim{},
		Tables:      map[string][][]string{},
	}
	l := &lab{Options: o, Study: study, ctx: ctx}
	if o.Quick {
		l.note("This is the quick form, with shorter runs and fewer seeds than the study's own. " +
			"Its figures, and so its verdicts, can be far from those of the full study.")
	}
	if o.Seeds == 1 {
		l.note("One seed gives no interval, so a claim that rests on it is inconclusive.")
	}

	planned := papers[slices.Index(Names(), name)].plan(l)
	l.controls = planned.wrongPolicies()
	for _, c := range l.controls {
		l.note("The wrong policy %q %s.", c.name, c.does)
	}
	return l, planned
}
