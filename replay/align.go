package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// align puts the traces on one clock, by time of day, and settles the replay's span.
func (l *loader) align() error {
	timed := slices.DeleteFunc(slices.Clone(l.sources), func(s *source) bool { return s.Fixed })
	if len(timed) == 0 {
		return l.spanWithoutTraces()
	}

	countFromMidnight(timed)
	start, end := extentOf(timed)
	l.span = end - start
	if l.Duration > 0 {
		l.span = min(l.span, geo.Seconds(l.Duration.Seconds()))
	}
	const tenLeapYears = 10 * 366 * 24 * 3600
	if isUsable := l.span > 0 && l.span < tenLeapYears; !isUsable {
		return fmt.Errorf(
			"the traces span %v s; a replay needs more than an instant and under ten years, so set --from and --to", l.span)
	}

	for _, s := range timed {
		s.zero += start
		for i, track := range s.Tracks {
			shiftBack(track, s.zero)
			s.Tracks[i] = track.Clip(0, l.span)
		}
	}
	l.summary.Start = timed[0].TimeOf(timed[0].zero)
	return nil
}

// countFromMidnight sets the zero of each source to the start of its day.
// Two that overlap in real time share a zero instead, and so keep their true relation
// even across midnight. If they start at one time of day, that aligns them already.
func countFromMidnight(sources []*source) {
	for i, s := range sources {
		s.zero = s.Midnight
		for _, earlier := range sources[:i] {
			sameTimeOfDay := s.From-s.Midnight == earlier.From-earlier.Midnight
			if !sameTimeOfDay && s.overlaps(earlier) {
				s.zero = earlier.zero
			}
		}
	}
}

// overlaps reports whether two sources have dates, and share some real time.
func (s *source) overlaps(other *source) bool {
	bothDated := s.Zone != nil && other.Zone != nil
	return bothDated && s.From < other.To && other.From < s.To
}

// extentOf returns the first and the last time of any source, each from its own zero.
func extentOf(sources []*source) (start, end geo.Seconds) {
	start = geo.Seconds(math.Inf(1))
	end = geo.Seconds(math.Inf(-1))
	for _, s := range sources {
		start = min(start, s.From-s.zero)
		end = max(end, s.To-s.zero)
	}
	asksAtTheEnd := func(s *source) bool { return s.isLog() && s.To-s.zero == end && s.End == s.To }
	if slices.ContainsFunc(sources, asksAtTheEnd) {
		end += 0.001 // so that the log's last request is made
	}
	return start, end
}

func (l *loader) spanWithoutTraces() error {
	length := l.Duration
	switch {
	case l.To != "":
		window, err := l.windowLength()
		if err != nil {
			return err
		}
		if length == 0 || length > window {
			length = window
		}
	case length == 0:
		length = cmp.Or(l.longestGenerated(), time.Hour)
	}
	l.span = geo.Seconds(length.Seconds())
	l.summary.Start = "0 s"
	return nil
}

// windowLength is the time from the scenario's From to its To, where no trace gives them a date.
func (l *loader) windowLength() (time.Duration, error) {
	const tenYears = 10 * 365 * 24 * time.Hour
	from, err := parseOffset("from", cmp.Or(l.From, "0"))
	if err != nil {
		return 0, err
	}
	to, err := parseOffset("to", l.To)
	if err != nil {
		return 0, err
	}
	if to <= from || to-from > tenYears {
		return 0, settings.Errorf("to", "%q is not within the ten years after the start; change it", l.To)
	}
	return to - from, nil
}

func (l *loader) longestGenerated() time.Duration {
	var longest time.Duration
	for _, g := range l.Groups {
		if g.Generate != nil {
			longest = max(longest, g.Generate.Duration)
		}
	}
	return longest
}

// parseOffset reads a time of day, or a length of time, as a time since 0.
func parseOffset(key, text string) (time.Duration, error) {
	switch parts := strings.Split(text, ":"); len(parts) {
	case 2:
		text = fmt.Sprintf("%sh%sm0s", parts[0], parts[1])
	case 3:
		text = fmt.Sprintf("%sh%sm%ss", parts[0], parts[1], cmp.Or(parts[2], "0"))
	}
	offset, err := settings.Duration(text)
	if err != nil {
		return 0, settings.Errorf(key, "with no trace to give it a date, this must be a time such as 09:00 or 600s")
	}
	return offset, nil
}
