package sweep

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/replay"
)

// A loader loads the replay of one cell, once for all that call it.
type loader func() (*replay.Replay, error)

// loaders returns a function that gives each cell's loader. It keeps only the latest, since cells come in order.
// Cells may load at once, but are told of in order, so that what is said does not depend on the workers.
func (f *Folder) loaders(ctx context.Context, loaded func(report.Settings, replay.Summary)) func(cell int) loader {
	base := sync.OnceValues(func() (replay.Scenario, error) { return f.pinnedBase(ctx) })
	var latest loader
	var latestCell int
	latestTold := new(sync.WaitGroup)

	return func(cell int) loader {
		if latest != nil && cell == latestCell {
			return latest
		}
		earlierTold := latestTold
		told := new(sync.WaitGroup)
		told.Add(1)

		latestTold = told
		latestCell = cell
		latest = sync.OnceValues(func() (*replay.Replay, error) {
			defer told.Done()
			r, err := f.load(ctx, base, cell)
			earlierTold.Wait()
			if err == nil {
				loaded(f.settingsOf(cell), r.Summary())
			}
			return r, err
		})
		return latest
	}
}

func (f *Folder) load(ctx context.Context, pinned func() (replay.Scenario, error), cell int) (*replay.Replay, error) {
	base, err := pinned()
	if err != nil {
		return nil, err
	}
	r, err := replay.Load(ctx, f.varied(base, cell))
	if err != nil && len(f.Grid) > 0 {
		return nil, fmt.Errorf("with %v: %w", f.settingsOf(cell), err)
	}
	return r, err
}

// pinnedBase returns the scenario with its assumptions and places held as they are without the grid,
// so that cells differ only in what is varied. One whose nodes cannot be placed by itself is held as in the first cell.
func (p *Plan) pinnedBase(ctx context.Context) (replay.Scenario, error) {
	if !leavesChoices(p.base) || !slices.ContainsFunc(p.Grid, maySwayChoices) {
		return p.base, nil
	}
	for _, model := range []replay.Scenario{p.base, p.varied(p.base, 0)} {
		pinned, err := replay.Pin(ctx, p.base, model)
		switch {
		case err == nil:
			return pinned, nil
		case memory.IsLack(err):
			// Going on to another model would make the results depend on the machine.
			return p.base, fmt.Errorf("without the grid, for which the places are chosen: %w", err)
		}
	}
	return p.base, nil // the first cell will say what is wrong
}

// leavesChoices and maySwayChoices only save a load where pinning could change nothing.
func leavesChoices(s replay.Scenario) bool {
	isLaidOut := func(g replay.Group) bool { return g.Generate != nil || (g.Count > 0 && len(g.Radios) > 0) }
	return s.Assume != nil || slices.ContainsFunc(s.Groups, isLaidOut)
}

func maySwayChoices(axis Axis) bool {
	steps := strings.Split(axis.Key, ".")
	table, key := steps[0], steps[len(steps)-1]
	isOfTraffic := slices.Contains([]string{"contents", "requests", "beacons", "forwarding", "uplink", "wires"}, table)
	isOfStores := slices.Contains([]string{"store", "store_bytes", "fallback"}, key)
	return key == "log" || (!isOfTraffic && !isOfStores)
}
