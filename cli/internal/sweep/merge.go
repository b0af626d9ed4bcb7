package sweep

import (
	"context"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

// Merge gathers the runs, and lists those that are missing. The comparison is nil if all are.
func (f *Folder) Merge(ctx context.Context) (c *report.Comparison, missing []int, err error) {
	var all gathered
	for index := range f.Runs() {
		if ctx.Err() != nil {
			break
		}
		if r, found := f.read(index); found {
			all.add(r)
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
	return c, missing, nil
}

type gathered struct {
	// scenario is that of the first run.
	scenario replay.Summary
	runs     []report.Run
	bounds   []report.Bounds
}

// add also puts a record's sample back in its result, whose JSON has none.
func (g *gathered) add(r record) {
	if r.Bounds != nil {
		r.Bounds.Oracle.Sample = r.Sample
		g.bounds = append(g.bounds, report.Bounds{Bounds: *r.Bounds, Settings: r.Settings})
		return
	}
	if len(g.runs) == 0 {
		g.scenario = r.Scenario
	}
	r.Result.Sample = r.Sample
	g.runs = append(g.runs, report.Run{Result: *r.Result, Settings: r.Settings})
}
