package replay

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio"
)

// readOnOneClock reads every source. What a window such as 08:00 to 10:00 means
// depends on a zone and a day, so those that disagree with the rest are read again.
func (l *loader) readOnOneClock() error {
	for _, s := range l.sources {
		s.Trace, s.failure = l.read(s, l.withWindow(s.reading.options))
	}

	if leader := l.zoneLeader(); leader != nil {
		for _, s := range l.sources {
			if l.lacksZone(s) {
				s.reading.options.Timezone = leader.Zone.String()
				s.Trace, s.failure = l.read(s, l.withWindow(s.reading.options))
				s.takeZoneOf(leader)
			}
		}
	}
	for _, s := range l.sources {
		if s.failure != nil {
			return l.blame(s.reading, s.failure)
		}
	}

	l.shareWindow()
	l.noteOtherDays()
	return nil
}

func (l *loader) read(s *source, o traceio.Options) (_ *traceio.Trace, err error) {
	mayNeedStdinAgain := o.Stdin != nil && len(l.sources) > 1 && slices.Contains(s.reading.patterns, "-")
	if mayNeedStdinAgain {
		o.Stdin, err = s.stdin.fromStart(o.Stdin)
		if err != nil {
			return nil, err
		}
	}
	return traceio.Read(l.ctx, expand(s.reading.patterns), o)
}

func (s *source) name() string { return filepath.Base(s.reading.patterns[0]) }

func (s *source) isDated() bool { return s.Trace != nil && s.Zone != nil && !s.Fixed }

// zoneLeader returns the first source with a zone of its own, or nil. One with a name outranks a bare offset.
func (l *loader) zoneLeader() *source {
	var leader *source
	for _, s := range l.sources {
		if !s.isDated() || s.Zone == time.UTC {
			continue
		}
		if isOffset := s.Zone.String()[0] == '+' || s.Zone.String()[0] == '-'; !isOffset {
			return s
		}
		if leader == nil {
			leader = s
		}
	}
	return leader
}

// lacksZone is also true of a source that failed, since its window may have been empty only in UTC.
func (l *loader) lacksZone(s *source) bool {
	isGiven := l.withWindow(s.reading.options).Timezone != ""
	return !isGiven && (s.failure != nil || s.isDated() && s.Zone == time.UTC)
}

func (s *source) takeZoneOf(leader *source) {
	if s.Trace == nil {
		return
	}
	s.Unused = slices.DeleteFunc(s.Unused, func(key string) bool { return key == "timezone" })
	if s.isDated() {
		s.Notes = append(s.Notes, fmt.Sprintf("%s was read in the time zone of %s, %s", s.name(), leader.name(), leader.Zone))
	}
}

// shareWindow moves the sources that cover the same days to the window of the first that they all have.
func (l *loader) shareWindow() {
	sharing := slices.DeleteFunc(slices.Clone(l.sources), func(s *source) bool {
		return !s.isDated() || !l.takesWindow(s)
	})
	for _, leader := range sharing {
		var followers []*source
		for _, s := range sharing {
			if s.coversAny(leader.First, leader.Last) && !l.haveOneWindow(s, leader) {
				followers = append(followers, s)
			}
		}
		missesIt := func(s *source) bool { return !s.coversAny(leader.From, leader.To) }
		if slices.ContainsFunc(followers, missesIt) {
			continue
		}
		for _, s := range followers {
			// One that has nothing in that window keeps its own, and is aligned by time of day.
			if trace, err := l.read(s, l.inWindowOf(leader, s)); err == nil {
				s.Trace = trace
			}
		}
	}
}

// takesWindow reports whether the scenario has a window, and a source has no other.
func (l *loader) takesWindow(s *source) bool {
	o := l.withWindow(s.reading.options)
	return (l.From != "" || l.To != "") && o.From == l.From && o.To == l.To && o.Date == l.Date
}

func (s *source) coversAny(from, to geo.Seconds) bool { return s.First <= to && from <= s.Last }

func (l *loader) haveOneWindow(a, b *source) bool {
	return (l.From == "" || a.From == b.From) && (l.To == "" || a.To == b.To)
}

// inWindowOf returns the options that read a source in the very window of another.
func (l *loader) inWindowOf(leader, s *source) traceio.Options {
	onItsClock := func(t geo.Seconds) time.Time { return time.UnixMilli(int64(1000 * t)).In(s.Zone) }
	const timeOfDay = "15:04:05.999"
	o := l.withWindow(s.reading.options)
	if l.To != "" {
		o.Date = onItsClock(leader.To).Format(time.DateOnly)
		o.To = onItsClock(leader.To).Format(time.RFC3339Nano)
	}
	if l.From != "" {
		o.Date = onItsClock(leader.From).Format(time.DateOnly)
		o.From = onItsClock(leader.From).Format(timeOfDay)
	} else {
		o.To = onItsClock(leader.To).Format(timeOfDay)
	}
	return o
}

// noteOtherDays says which sources are replayed together though they are of different dates.
func (l *loader) noteOtherDays() {
	dated := slices.DeleteFunc(slices.Clone(l.sources), func(s *source) bool { return !s.isDated() })
	for _, s := range dated {
		first := dated[0]
		day, firstDay := s.TimeOf(s.From)[:len(time.DateOnly)], first.TimeOf(first.From)[:len(time.DateOnly)]
		if day != firstDay && !s.overlaps(first) {
			note := fmt.Sprintf("%s is of %s and %s of %s, so they are aligned by time of day", s.name(), day, first.name(), firstDay)
			l.summary.Notes = append(l.summary.Notes, note)
		}
	}
}
