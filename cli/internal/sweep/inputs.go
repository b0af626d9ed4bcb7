package sweep

import (
	"cmp"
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
	"github.com/ndnroam/ndnroam/replay"
)

// survey fills in the plan's Scenario and Inputs.
func (p *Plan) survey(ctx context.Context) error {
	named := p.base
	named.Policies, named.Seed, named.Seeds = nil, nil, 0
	named.Groups, named.Requests = slices.Clone(named.Groups), slices.Clone(named.Requests)
	for _, file := range FilesOf(&named) {
		*file = filepath.Base(*file)
	}
	p.Scenario = settings.Flatten(&named)
	seen := map[string]bool{}
	for cell := range p.cells() {
		s := p.scenarioOf(cell)
		for _, file := range FilesOf(&s) {
			if *file == "-" {
				return errors.New("a sweep cannot read a trace from standard input, since it could not resume; save it to a file")
			}
			if !seen[*file] {
				seen[*file] = true
				if err := p.addInputs(ctx, *file); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// FilesOf returns the settings that name files. It gives each group a list of traces of its own.
func FilesOf(s *replay.Scenario) (files []*string) {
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

// addInputs hashes a file, a folder or the matches of a pattern, and BonnMotion's settings beside each.
func (p *Plan) addInputs(ctx context.Context, pattern string) error {
	roots, _ := filepath.Glob(pattern)
	if _, err := os.Stat(pattern); err == nil || len(roots) == 0 {
		roots = []string{pattern}
	}
	for _, root := range roots {
		if err := p.addInput(ctx, root); err != nil {
			return fmt.Errorf("%w; check the path", err)
		}
		stem := strings.TrimSuffix(root, ".gz")
		for _, ending := range []string{".params", ".ns_params"} {
			if err := p.addInput(ctx, strings.TrimSuffix(stem, filepath.Ext(stem))+ending); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) addInput(ctx context.Context, path string) error {
	if entries, err := os.ReadDir(path); err == nil {
		for _, entry := range entries {
			if !entry.IsDir() {
				err = cmp.Or(err, p.addInput(ctx, filepath.Join(path, entry.Name())))
			}
		}
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	p.Inputs = append(p.Inputs, Input{filepath.Base(path), hex.EncodeToString(sum.Sum(nil))})
	return cmp.Or(err, ctx.Err())
}
