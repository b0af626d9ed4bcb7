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
	// reading is the first setting that names it, and failure why it could not be read, if it has no trace.
	reading reading
	failure error
	stdin   rewindable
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
	// options are as they were written, since a reader tells those that are given from its defaults.
	options traceio.Options
}

func (l *loader) readTraces() error {
	l.sourceOf = make([]*source, len(l.Groups))
	for i, g := range l.Groups {
		if len(g.Trace) == 0 {
			continue
		}
		r := reading{table: tablePath("groups", i), key: "trace", patterns: g.Trace}
		if i < len(l.written.Groups) {
			r.options = l.written.Groups[i].Options
		}
		l.sourceOf[i] = l.sourceFor(r, g.Options)
	}

	l.logs = make([]*source, len(l.Requests))
	asLog := traceio.Options{Format: "requests"}
	for i, r := range l.Requests {
		if r.Log != "" && !r.dealsClients() {
			log := reading{table: tablePath("requests", i), key: "log", patterns: []string{r.Log}, options: asLog}
			l.logs[i] = l.sourceFor(log, asLog)
		}
	}

	if err := l.readOnOneClock(); err != nil {
		return err
	}
	for _, s := range l.sources {
		l.adopt(s)
	}
	l.reviewOptions()
	return nil
}

// sourceFor returns the source of a reading, which it adds if it is new. Complete is its options with their defaults.
func (l *loader) sourceFor(r reading, complete traceio.Options) *source {
	identity := identityOf(r.patterns, l.withWindow(complete))
	if i := slices.IndexFunc(l.sources, func(s *source) bool { return s.identity == identity }); i >= 0 {
		return l.sources[i]
	}
	s := &source{reading: r, identity: identity}
	l.sources = append(l.sources, s)
	return s
}

// adopt brings a trace into the replay's projection, and what its reader said into the summary.
func (l *loader) adopt(s *source) {
	if s.Projection != nil {
		l.projection = cmp.Or(l.projection, s.Projection)
		s.Reproject(l.projection)
	}
	for reason, count := range s.Dropped {
		l.summary.Dropped[reason] += count
	}
	l.summary.Notes = append(l.summary.Notes, s.Notes...)
	l.summary.Warnings = append(l.summary.Warnings, s.Warnings...)
}

// reviewOptions warns of the reading options that have no effect. A flag is laid over every trace, and needs only one.
func (l *loader) reviewOptions() {
	for _, s := range l.sources {
		for _, key := range s.Unused {
			isIdleEverywhere := !slices.ContainsFunc(l.sources, func(other *source) bool { return l.heeds(other, key) })
			switch path := settings.Join(s.reading.table, key); {
			case l.lineOf(path) > 0:
				l.unused(path, "its files have no use for it")
			case !isIdleEverywhere:
			case l.lineOf(key) > 0:
				l.unused(key, "no trace has a use for it")
			default:
				l.warnOnce("--%s has no effect: no trace has a use for it", settings.FlagOf(key))
			}
		}
	}
}

// heeds reports whether a source was given an option, and had a use for it.
func (l *loader) heeds(s *source, key string) bool {
	options := l.withWindow(s.reading.options)
	return settings.IsSet(&options, key) && !slices.Contains(s.Unused, key)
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
		return settings.Errorf(settings.Join(r.table, r.key), "%w", err)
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
