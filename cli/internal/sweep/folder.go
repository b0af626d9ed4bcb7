package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

// A Folder holds sweep.json, map.json and a file under runs/ for each run that has finished.
type Folder struct {
	*Plan
	path, sum string
}

// A record is the file of one run.
type record struct {
	Format int `json:"format"`
	// Sweep is the SHA-256 of the plan, its settings and inputs included.
	Sweep    string           `json:"sweep"`
	Index    int              `json:"index"`
	Settings report.Settings  `json:"settings,omitempty"`
	Scenario replay.Summary   `json:"scenario"`
	Result   *replay.Result   `json:"result,omitempty"`
	Bounds   *replay.Bounds   `json:"bounds,omitempty"`
	Sample   []replay.Request `json:"sample,omitempty"`
}

type mapRecord struct {
	Format int         `json:"format"`
	Sweep  string      `json:"sweep"`
	Map    *report.Map `json:"map"`
}

func readJSON[T any](path string) (value T, err error) {
	content, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(content, &value)
	}
	return value, err
}

func writeJSON[T any](path string, value T) error {
	content, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(content, '\n'))
}

// Open opens a folder that a sweep has written.
func Open(path string) (*Folder, error) {
	file := filepath.Join(path, "sweep.json")
	p, err := readJSON[Plan](file)
	size := float64(p.Seeds) * float64(len(p.Policies))
	for _, a := range p.Grid {
		size *= float64(len(a.Values))
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s is not a sweep's folder: %w; give the --out of a sweep", path, err)
	case p.Format > replay.FormatVersion:
		return nil, fmt.Errorf("%s: format %d is newer than this release, which reads up to %d; upgrade ndnroam", file, p.Format, replay.FormatVersion)
	case err != nil || size < 1 || size > mostRuns:
		return nil, fmt.Errorf("%s is damaged; remove it, and run the sweep's command again to keep the runs", file)
	}
	return &Folder{&p, path, p.hash()}, nil
}

// Create makes a plan's folder, or opens it if the same plan has been there before.
func Create(ctx context.Context, path string, p *Plan) (*Folder, error) {
	if err := p.survey(ctx); err != nil {
		return nil, err
	}
	f := &Folder{p, path, p.hash()}
	switch old, err := Open(path); {
	case errors.Is(err, fs.ErrNotExist):
		return f, nil
	case err != nil:
		return nil, err
	case old.sum != f.sum:
		return nil, fmt.Errorf("%s holds a sweep with %s; give another --out, or the first command again", path, difference(old.Plan, p))
	}
	return f, nil
}

// claim writes the plan. It waits until the scenario has been seen to load, so that a mistyped one does not take the folder.
func (f *Folder) claim() error { return report.SaveJSON(filepath.Join(f.path, "sweep.json"), f.Plan) }

func difference(old, next *Plan) string {
	for _, key := range append(slices.Sorted(maps.Keys(old.Scenario)), slices.Sorted(maps.Keys(next.Scenario))...) {
		if old.Scenario[key] != next.Scenario[key] {
			return fmt.Sprintf("other settings (%s is %q there, and %q here)", key, old.Scenario[key], next.Scenario[key])
		}
	}
	switch {
	case !slices.Equal(old.Inputs, next.Inputs):
		return "other inputs (a file's content differs)"
	case !slices.Equal(old.Policies, next.Policies):
		return fmt.Sprintf("other policies (%s)", strings.Join(old.Policies, ", "))
	case old.FirstSeed != next.FirstSeed || old.Seeds != next.Seeds:
		return fmt.Sprintf("other seeds (%d from %d)", old.Seeds, old.FirstSeed)
	}
	return "another grid, or another choice of --bounds"
}

func (f *Folder) fileOf(index int) string {
	return filepath.Join(f.path, "runs", fmt.Sprintf("%07d.json", index))
}

// read returns a run. One that is damaged, or of another sweep, counts as missing.
func (f *Folder) read(index int) (record, bool) {
	r, err := readJSON[record](f.fileOf(index))
	return r, err == nil && r.Sweep == f.sum && r.Index == index && (r.Result != nil || r.Bounds != nil)
}

// Has reports whether a run is there.
func (f *Folder) Has(index int) bool {
	_, found := f.read(index)
	return found
}

// Merge gathers the runs, and lists those that are missing. The comparison is nil if all are.
func (f *Folder) Merge(ctx context.Context) (c *report.Comparison, missing []int, err error) {
	var runs []report.Run
	var bounds []report.Bounds
	var scenario replay.Summary
	for index := 0; index < f.Runs() && ctx.Err() == nil; index++ {
		switch r, found := f.read(index); {
		case !found:
			missing = append(missing, index)
		case r.Bounds != nil:
			r.Bounds.Oracle.Sample = r.Sample
			bounds = append(bounds, report.Bounds{Bounds: *r.Bounds, Settings: r.Settings})
		default:
			if r.Result.Sample = r.Sample; runs == nil {
				scenario = r.Scenario
			}
			runs = append(runs, report.Run{Result: *r.Result, Settings: r.Settings})
		}
	}
	if runs == nil || ctx.Err() != nil {
		return nil, missing, ctx.Err()
	}
	c = report.New(scenario, runs)
	if m, err := readJSON[mapRecord](filepath.Join(f.path, "map.json")); err == nil && m.Sweep == f.sum {
		c.Map = m.Map
	}
	c.Bounds = bounds
	return c, missing, nil
}
