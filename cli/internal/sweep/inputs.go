package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// survey fills in the plan's Scenario and Inputs.
func (p *Plan) survey(ctx context.Context) error {
	p.Scenario = portableSettings(p.base)

	seen := map[string]bool{}
	for cell := range p.cells() {
		s := p.varied(p.base, cell)
		for _, file := range FilesOf(&s) {
			if *file == "-" {
				return errors.New("a sweep cannot read a trace from standard input, since it could not resume; " +
					"save it to a file")
			}
			if seen[*file] {
				continue
			}
			seen[*file] = true
			if err := p.hashMatches(ctx, *file); err != nil {
				return err
			}
		}
	}
	return nil
}

// portableSettings leaves out the folders of files, and the policies and seeds, which the plan holds apart.
func portableSettings(s replay.Scenario) map[string]string {
	s.Policies = nil
	s.Seed = nil
	s.Seeds = 0
	s.Requests = slices.Clone(s.Requests) // so that the caller's logs keep their paths
	for _, file := range FilesOf(&s) {
		*file = filepath.Base(*file)
	}
	all := settings.Flatten(&s)
	for i, g := range s.Groups {
		// Only here does a zero mean something else than leaving the key out.
		if s.Assume != nil && g.NoStore && g.Store+g.StoreBytes == 0 {
			all[fmt.Sprintf("groups.%d.store", i+1)] = "0"
		}
	}
	return all
}

// FilesOf returns the settings that name files. It gives each group a list of traces of its own.
func FilesOf(s *replay.Scenario) (files []*string) {
	files = append(files, &s.Buildings)
	s.Groups = slices.Clone(s.Groups)
	for i := range s.Groups {
		g := &s.Groups[i]
		g.Trace = slices.Clone(g.Trace)
		for j := range g.Trace {
			files = append(files, &g.Trace[j])
		}
		files = append(files, &g.Topology)
	}
	for i := range s.Requests {
		files = append(files, &s.Requests[i].Log)
	}
	return slices.DeleteFunc(files, func(file *string) bool { return *file == "" })
}

// bonnMotionEndings are those of the files of settings that lie beside BonnMotion's traces.
var bonnMotionEndings = []string{".params", ".ns_params"}

// hashMatches hashes a file, a folder or the matches of a pattern, and BonnMotion's settings beside each.
func (p *Plan) hashMatches(ctx context.Context, pattern string) error {
	for _, path := range matchesOf(pattern) {
		if err := p.hashPath(ctx, path); err != nil {
			return fmt.Errorf("%w; check the path", err)
		}

		unpacked := strings.TrimSuffix(path, ".gz")
		stem := strings.TrimSuffix(unpacked, filepath.Ext(unpacked))
		for _, ending := range bonnMotionEndings {
			err := p.hashPath(ctx, stem+ending)
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}

// matchesOf takes a pattern as a plain name if there is such a file, or if nothing matches it.
func matchesOf(pattern string) []string {
	matches, _ := filepath.Glob(pattern)
	_, err := os.Stat(pattern)
	if err == nil || len(matches) == 0 {
		return []string{pattern}
	}
	return matches
}

// hashPath adds to Inputs a file, or the files directly in a folder. It goes
// into the folders in that where the readers do: if it has no traces of its own.
func (p *Plan) hashPath(ctx context.Context, path string) error {
	entries, err := os.ReadDir(path)
	if err != nil {
		return p.hashFile(ctx, path)
	}
	hasTraces := slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		return !entry.IsDir() && !text.IsAside(entry.Name())
	})

	var firstErr error
	for _, entry := range entries {
		if entry.IsDir() && (hasTraces || text.IsAside(entry.Name())) {
			continue
		}
		err := p.hashPath(ctx, filepath.Join(path, entry.Name()))
		if firstErr == nil {
			firstErr = err
		}
	}
	return firstErr
}

func (p *Plan) hashFile(ctx context.Context, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()

	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return err
	}
	p.Inputs = append(p.Inputs, Input{Name: filepath.Base(path), SHA256: hex.EncodeToString(sum.Sum(nil))})
	return ctx.Err()
}
