package replay

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/traceio"
)

// A source is a trace that has been read. Groups that name the same files with
// the same options share one.
type source struct {
	*traceio.Trace
	// identity stands for those files and options.
	identity string
	// zero is the reading of its clock at which the replay starts.
	zero geo.Seconds
}

// isLog reports whether there is a source, and it holds requests.
func (s *source) isLog() bool { return s != nil && len(s.Requests) > 0 }

// padded makes room for the groups or requests that were assumed after the traces were read.
func padded(sources []*source, length int) []*source {
	return append(sources, make([]*source, length-len(sources))...)
}

// A reading is a setting that names files, with the options of its own table.
type reading struct {
	table, key string
	patterns   []string
	options    traceio.Options
}

func (l *loader) readTraces() error {
	l.sourceOf = make([]*source, len(l.Groups))
	for i, g := range l.Groups {
		if len(g.Trace) == 0 {
			continue
		}
		trace, err := l.read(reading{table: tablePath("groups", i), key: "trace", patterns: g.Trace, options: g.Options})
		if err != nil {
			return err
		}
		l.sourceOf[i] = trace
	}

	l.logs = make([]*source, len(l.Requests))
	asLog := traceio.Options{Format: "requests"}
	for i, r := range l.Requests {
		if r.Log == "" {
			continue
		}
		log, err := l.read(reading{table: tablePath("requests", i), key: "log", patterns: []string{r.Log}, options: asLog})
		if err != nil {
			return err
		}
		l.logs[i] = log
	}
	return nil
}

func (l *loader) read(r reading) (*source, error) {
	options := l.withWindow(r.options)
	identity := identityOf(r.patterns, options)
	if i := slices.IndexFunc(l.sources, func(s *source) bool { return s.identity == identity }); i >= 0 {
		return l.sources[i], nil
	}

	trace, err := traceio.Read(l.ctx, expand(r.patterns), options)
	if err != nil {
		return nil, l.blame(r, err)
	}
	if trace.Projection != nil {
		l.projection = cmp.Or(l.projection, trace.Projection)
		trace.Reproject(l.projection)
	}
	for reason, count := range trace.Dropped {
		l.summary.Dropped[reason] += count
	}
	l.summary.Notes = append(l.summary.Notes, trace.Notes...)
	l.summary.Warnings = append(l.summary.Warnings, trace.Warnings...)

	s := &source{Trace: trace, identity: identity}
	l.sources = append(l.sources, s)
	return s, nil
}

// withWindow gives options the parts of the scenario's window that they do not set.
func (l *loader) withWindow(o traceio.Options) traceio.Options {
	o.From = cmp.Or(o.From, l.From)
	o.To = cmp.Or(o.To, l.To)
	o.Date = cmp.Or(o.Date, l.Date)
	o.Timezone = cmp.Or(o.Timezone, l.Timezone)
	return o
}

// inherits reports whether a setting is one that the reading takes from the scenario's window.
func (r *reading) inherits(key string) bool {
	switch key {
	case "from":
		return r.options.From == ""
	case "to":
		return r.options.To == ""
	case "date":
		return r.options.Date == ""
	case "timezone":
		return r.options.Timezone == ""
	}
	return false
}

// blame ties a failure to read to the setting that caused it.
func (l *loader) blame(r reading, err error) error {
	fault, isSetting := errors.AsType[*settings.Error](err)
	isFromFile := l.origin != nil
	switch {
	case isSetting && r.inherits(fault.Path):
		return fault
	case isSetting:
		return within(r.table, fault)
	case isFromFile && l.ctx.Err() == nil:
		return settings.Errorf(settings.Join(r.table, r.key), "%v", err)
	}
	return err
}

func identityOf(patterns []string, o traceio.Options) string {
	// These change nothing of what is read.
	o.Stdin = nil
	o.Progress = nil
	return fmt.Sprint(patterns, o)
}

// expand replaces each pattern that is not itself a file by the files that it matches.
func expand(patterns []string) []string {
	var paths []string
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern) // a malformed pattern is then taken for a file's name
		if _, err := os.Stat(pattern); err == nil || len(matches) == 0 {
			matches = []string{pattern}
		}
		paths = append(paths, matches...)
	}
	return paths
}
