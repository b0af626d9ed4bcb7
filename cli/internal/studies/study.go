// Package studies repeats the experiments of the five papers, and judges their claims.
//
// Each paper has a row in the table of papers, a ready scenario of the same name,
// and a file of that name, whose first function lists its experiments.
package studies

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

type paper struct {
	name  string
	study func(*lab)
}

var papers = []paper{
	{name: "ctxcap", study: ctxCAPStudy},
	{name: "ocp", study: ocpStudy},
	{name: "cedo", study: cedoStudy},
	{name: "enroute", study: enrouteStudy},
	{name: "exchange", study: exchangeStudy},
}

// Names lists the studies.
func Names() []string {
	names := make([]string, len(papers))
	for i, p := range papers {
		names[i] = p.name
	}
	return names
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
	Format int      `json:"format"`
	Paper  string   `json:"paper"`
	Notes  []string `json:"notes"`
	Claims []Claim  `json:"claims"`
	// Tables holds the further figures, by heading. The first row of each is its headings.
	Tables map[string][][]string `json:"tables"`

	sections []report.Section
}

// Run runs the study of one of Names.
func Run(ctx context.Context, name string, o Options) (_ *Study, err error) {
	if o.Data != "" && !isFolder(o.Data) {
		return nil, fmt.Errorf("--data: %s is not a folder; docs/data.md says what goes in it", o.Data)
	}

	study := &Study{
		Format: replay.FormatVersion,
		Paper:  name,
		Notes:  []string{},
		Tables: map[string][][]string{},
	}
	l := &lab{Options: o, Study: study, ctx: ctx}
	if o.Quick {
		l.note("This is the quick form, with shorter runs and fewer seeds than the study's own.")
	}

	defer catch(&err)
	chosen := papers[slices.Index(Names(), name)]
	chosen.study(l)

	for _, section := range study.sections {
		if section.Table != nil {
			study.Tables[section.Heading] = section.Table.Rows
		}
	}
	return study, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
