package sweep

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/replay"
)

// Merge gathers the runs, and lists those that are missing. The comparison is nil if all are.
func (f *Folder) Merge(ctx context.Context) (c *report.Comparison, missing []int, err error) {
	all := gathered{builds: Builds{}, digests: map[int]uint64{}, cells: map[int]bool{}}
	for index := range f.Runs() {
		if ctx.Err() != nil {
			break
		}
		if r, found := f.read(index); found {
			all.add(r, f.job(index).cell)
		} else {
			missing = append(missing, index)
		}
	}
	if len(all.runs) == 0 || ctx.Err() != nil {
		return nil, missing, ctx.Err()
	}

	c = report.New(all.scenario, all.runs)
	c.Bounds = all.bounds
	c.Map = f.readMap()
	c.SetVersion(all.builds.version())
	f.annotate(c, &all, len(missing) == 0)
	return c, missing, nil
}

// annotate makes what is said of the first cell into what holds of the sweep.
func (f *Folder) annotate(c *report.Comparison, all *gathered, isComplete bool) {
	// A folder of the first release merges to the results that it always did.
	if c.Version != version.Unrecorded {
		c.Scenario.Assumed = f.qualified(all.assumed, len(all.cells))
		c.Scenario.Notes = f.qualified(all.notes, len(all.cells))
		c.Scenario.Warnings = f.qualified(all.warnings, len(all.cells))
	}
	if c.Version == version.Mixed {
		c.Warn(fmt.Sprintf("the runs are of different builds of ndnroam (%v), so a difference between them "+
			"may come from the builds; to have them all of one, give the sweep another --out", all.builds))
	}
	if isComplete {
		for _, key := range f.idleAxes(all.digests) {
			c.Warn(fmt.Sprintf("--vary %s has no effect: all its values give the very same results", key))
		}
	}
}

type gathered struct {
	// scenario is that of the first run.
	scenario replay.Summary
	runs     []report.Run
	bounds   []report.Bounds
	builds   Builds
	// digests are those of the results, by run.
	digests map[int]uint64

	cells                    map[int]bool
	assumed, notes, warnings remarks
}

// add also puts a record's sample back in its result, whose JSON has none.
func (g *gathered) add(r record, cell int) {
	g.builds[r.build()]++
	g.cells[cell] = true
	g.assumed.add(cell, r.Scenario.Assumed)
	g.notes.add(cell, r.Scenario.Notes)
	g.warnings.add(cell, r.Scenario.Warnings)

	if r.Bounds != nil {
		r.Bounds.Oracle.Sample = r.Sample
		g.bounds = append(g.bounds, report.Bounds{Bounds: *r.Bounds, Settings: r.Settings, Version: r.build()})
		return
	}
	if len(g.runs) == 0 {
		g.scenario = r.Scenario
	}
	encoded, _ := json.Marshal(r.Result) // it has just been decoded
	g.digests[r.Index] = xxhash.Sum64(encoded)
	r.Result.Sample = r.Sample
	g.runs = append(g.runs, report.Run{Result: *r.Result, Settings: r.Settings, Version: r.build()})
}
