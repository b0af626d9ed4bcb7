package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/replay"
)

const (
	planFile   = "sweep.json"
	mapFile    = "map.json"
	runsFolder = "runs"
)

// A Folder holds sweep.json, map.json and a file under runs/ for each run that has finished.
type Folder struct {
	*Plan
	path     string
	planHash string
}

func newFolder(path string, p *Plan) *Folder { return &Folder{Plan: p, path: path, planHash: p.hash()} }

// A record is the file of one run.
type record struct {
	Format int `json:"format"`
	// Version is that of the build that did the run. The first release wrote none.
	Version string `json:"version,omitempty"`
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

// Open opens a folder that a sweep has written.
func Open(path string) (*Folder, error) {
	file := filepath.Join(path, planFile)
	p, err := readJSON[Plan](file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s is not a sweep's folder: %w; give the --out of a sweep", path, err)
	case p.Format > replay.FormatVersion:
		return nil, fmt.Errorf("%s: format %d is newer than this release, which reads up to %d; upgrade ndnroam",
			file, p.Format, replay.FormatVersion)
	case err != nil || !p.hasPossibleSize():
		return nil, fmt.Errorf("%s is damaged; remove it, and run the sweep's command again to keep the runs", file)
	}
	return newFolder(path, &p), nil
}

// hasPossibleSize counts in floats, since the numbers of a damaged plan could overflow.
func (p *Plan) hasPossibleSize() bool {
	runs := float64(p.Seeds) * float64(len(p.Policies))
	for _, axis := range p.Grid {
		runs *= float64(len(axis.Values))
	}
	impossible := runs < 1 || runs > mostRuns
	return !impossible
}

// Create makes a plan's folder, or opens it if the same plan has been there before. The caller holds it, by [Owner.Take].
func Create(ctx context.Context, path string, p *Plan) (*Folder, error) {
	if err := p.survey(ctx); err != nil {
		return nil, err
	}
	f := newFolder(path, p)
	if err := f.checkIsOwn(); err != nil {
		return nil, err
	}
	return f, nil
}

// checkIsOwn refuses a folder that has another plan or, if it has lost its plan, the runs of another.
func (f *Folder) checkIsOwn() error {
	old, err := Open(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return f.checkRunsAreOwn()
	case err != nil:
		return err
	case old.planHash != f.planHash:
		return fmt.Errorf("%s holds a sweep with %s; give another --out, or the first command again",
			f.path, difference(old.Plan, f.Plan))
	}
	return nil
}

// checkRunsAreOwn goes by the first run that can be read.
func (f *Folder) checkRunsAreOwn() error {
	folder := filepath.Join(f.path, runsFolder)
	entries, _ := os.ReadDir(folder) // a new sweep has none
	for _, entry := range entries {
		r, err := readJSON[record](filepath.Join(folder, entry.Name()))
		switch {
		case err != nil || r.Sweep == "":
		case r.Sweep == f.planHash:
			return nil
		default:
			return fmt.Errorf("%s holds the runs of another sweep; give another --out, or that sweep's command again", f.path)
		}
	}
	return nil
}

// HasOtherResults reports whether the folder is no sweep's yet, and has results that a merge would replace.
func (f *Folder) HasOtherResults() bool {
	_, errResults := os.Stat(filepath.Join(f.path, report.JSONFile))
	_, errRuns := os.Stat(filepath.Join(f.path, runsFolder))
	return errResults == nil && errRuns != nil && !isOfSweep(f.path)
}

// claim writes the plan, unless it is there. That waits until the scenario has been seen to load, so that
// a mistyped one does not take the folder. Of shards of different plans that start at once, only the first succeeds.
func (f *Folder) claim() error {
	if isOfSweep(f.path) {
		return f.checkIsOwn()
	}
	encoded, err := report.JSON(f.Plan)
	if err != nil {
		return err
	}
	err = atomicfile.Create(filepath.Join(f.path, planFile), encoded)
	if errors.Is(err, fs.ErrExist) {
		return f.checkIsOwn()
	}
	return err
}

func (f *Folder) fileOf(index int) string {
	return filepath.Join(f.path, runsFolder, fmt.Sprintf("%07d.json", index))
}

// read returns a run. One that is damaged, or of another sweep, counts as missing.
func (f *Folder) read(index int) (r record, found bool) {
	r, err := readJSON[record](f.fileOf(index))
	if err != nil {
		return record{}, false
	}
	isThisRun := r.Sweep == f.planHash && r.Index == index
	hasOutcome := r.Result != nil || r.Bounds != nil
	return r, isThisRun && hasOutcome
}

// Has reports whether a run is there.
func (f *Folder) Has(index int) bool {
	_, found := f.read(index)
	return found
}

func (f *Folder) writeMap(m *report.Map) error {
	return writeJSON(filepath.Join(f.path, mapFile), mapRecord{Format: f.Format, Sweep: f.planHash, Map: m})
}

// readMap returns nil if the map is missing, damaged or of another sweep.
func (f *Folder) readMap() *report.Map {
	r, err := readJSON[mapRecord](filepath.Join(f.path, mapFile))
	if err != nil || r.Sweep != f.planHash {
		return nil
	}
	return r.Map
}

// readJSON also returns what it could decode of a file that is damaged.
func readJSON[T any](path string) (T, error) {
	var value T
	content, err := os.ReadFile(path)
	if err != nil {
		return value, err
	}
	err = json.Unmarshal(content, &value)
	return value, err
}

func writeJSON[T any](path string, value T) error {
	content, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(content, '\n'))
}
