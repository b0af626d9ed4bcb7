package replay

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/traceio"
)

// A source is a trace that has been read. Groups that name the same files with
// the same options share one.
type source struct {
	*traceio.Trace
	key string
	// zero is the reading of its clock at which the replay starts.
	zero geo.Seconds
}

func (l *loader) readTraces() error {
	l.sourceOf, l.logs = make([]*source, len(l.Groups)), make([]*source, len(l.Requests))
	var err error
	for i, g := range l.Groups {
		if len(g.Trace) > 0 {
			if l.sourceOf[i], err = l.read(path("groups", i, ""), "trace", g.Trace, g.Options); err != nil {
				return err
			}
		}
	}
	for i, r := range l.Requests {
		if r.Log != "" {
			if l.logs[i], err = l.read(path("requests", i, ""), "log", []string{r.Log}, traceio.Options{Format: "requests"}); err != nil {
				return err
			}
		}
	}
	return nil
}

// read reads the files named under a key of a table.
func (l *loader) read(table, key string, patterns []string, o traceio.Options) (*source, error) {
	own := o
	o.From, o.To, o.Date, o.Timezone = cmp.Or(o.From, l.From), cmp.Or(o.To, l.To), cmp.Or(o.Date, l.Date), cmp.Or(o.Timezone, l.Timezone)
	comparable := o
	comparable.Stdin, comparable.Progress = nil, nil
	id := fmt.Sprint(patterns, comparable)
	if i := slices.IndexFunc(l.sources, func(s *source) bool { return s.key == id }); i >= 0 {
		return l.sources[i], nil
	}
	trace, err := traceio.Read(l.ctx, expand(patterns), o)
	if fault, ok := errors.AsType[*settings.Error](err); ok {
		if inherited, found := map[string]bool{"from": own.From == "", "to": own.To == "", "date": own.Date == "", "timezone": own.Timezone == ""}[fault.Path]; !found || !inherited {
			fault.Path = settings.Join(table, fault.Path)
		}
		return nil, fault
	}
	if err != nil && l.ctx.Err() == nil && l.origin != nil {
		return nil, settings.Errorf(settings.Join(table, key), "%v", err)
	}
	if err != nil {
		return nil, err
	}
	if trace.Projection != nil {
		l.projection = cmp.Or(l.projection, trace.Projection)
		trace.Reproject(l.projection)
	}
	for reason, count := range trace.Dropped {
		l.summary.Dropped[reason] += count
	}
	l.summary.Notes = append(l.summary.Notes, trace.Notes...)
	l.sources = append(l.sources, &source{Trace: trace, key: id})
	return l.sources[len(l.sources)-1], nil
}

// expand replaces each pattern that is not itself a file by the files that it matches.
func expand(patterns []string) []string {
	var paths []string
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern)
		if _, err := os.Stat(pattern); err == nil || len(matches) == 0 {
			matches = []string{pattern}
		}
		paths = append(paths, matches...)
	}
	return paths
}

// align puts the traces on one clock, by time of day, and settles the replay's span.
func (l *loader) align() error {
	timed := slices.DeleteFunc(slices.Clone(l.sources), func(s *source) bool { return s.Fixed })
	if len(timed) == 0 {
		return l.spanWithoutTraces()
	}
	start, end := geo.Seconds(math.Inf(1)), geo.Seconds(math.Inf(-1))
	for i, s := range timed {
		s.zero = s.Midnight
		for _, earlier := range timed[:i] {
			// Traces of the same hours keep their true relation, even across midnight.
			sameWindow := s.From-s.Midnight == earlier.From-earlier.Midnight
			if !sameWindow && s.Zone != nil && earlier.Zone != nil && s.From < earlier.To && earlier.From < s.To {
				s.zero = earlier.zero
			}
		}
		start, end = min(start, s.From-s.zero), max(end, s.To-s.zero)
	}
	if slices.ContainsFunc(timed, func(s *source) bool { return len(s.Requests) > 0 && s.To-s.zero == end && s.End == s.To }) {
		end += 0.001 // so that a log's last request is made
	}
	if l.span = end - start; l.Duration > 0 {
		l.span = min(l.span, geo.Seconds(l.Duration.Seconds()))
	}
	const longest = 10 * 366 * 24 * 3600
	if !(l.span > 0 && l.span < longest) {
		return fmt.Errorf("the traces span %v s; a replay needs more than an instant and under ten years, so set --from and --to", l.span)
	}
	for _, s := range timed {
		s.zero += start
		for i, track := range s.Tracks {
			s.Tracks[i] = shifted(track, s.zero).Clip(0, l.span)
		}
	}
	l.summary.Start = timed[0].TimeOf(timed[0].zero)
	return nil
}

// shifted moves a track back in time, in place.
func shifted(track geo.Track, by geo.Seconds) geo.Track {
	for i := 0; i < len(track.Paths) && by != 0; i++ {
		for j := range track.Paths[i] {
			track.Paths[i][j].T -= by
		}
		// Rounding may have brought two times together.
		track.Paths[i] = slices.CompactFunc(track.Paths[i], func(a, b geo.Waypoint) bool { return a.T == b.T })
	}
	return track
}

func (l *loader) spanWithoutTraces() error {
	length := l.Duration
	if l.To != "" {
		from, errFrom := parseOffset("from", cmp.Or(l.From, "0"))
		to, errTo := parseOffset("to", l.To)
		if err := cmp.Or(errFrom, errTo); err != nil {
			return err
		}
		if to <= from || to-from > 87600*time.Hour {
			return settings.Errorf("to", "%q is not within the ten years after the start; change it", l.To)
		}
		length = min(to-from, cmp.Or(length, to-from))
	}
	for _, g := range l.Groups {
		if g.Generate != nil && l.Duration == 0 && l.To == "" {
			length = max(length, g.Generate.Duration)
		}
	}
	l.span, l.summary.Start = geo.Seconds(cmp.Or(length, time.Hour).Seconds()), "0 s"
	return nil
}

// parseOffset reads a time of day, or a length of time, as a time since 0.
func parseOffset(key, text string) (time.Duration, error) {
	if parts := strings.Split(text, ":"); len(parts) == 2 || len(parts) == 3 {
		text = parts[0] + "h" + parts[1] + "m" + cmp.Or(strings.Join(parts[2:], ""), "0") + "s"
	}
	d, err := settings.Duration(text)
	if err != nil {
		return 0, settings.Errorf(key, "with no trace to give it a date, this must be a time such as 09:00 or 600s")
	}
	return d, nil
}
