package replay

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/traceio"
)

// reviewWindow warns where the time that is replayed may not be the one that was meant.
func (l *loader) reviewWindow() {
	if len(l.sources) == 0 {
		l.unusedIn("", "there is no trace to read", "date", "timezone")
		if l.To == "" {
			l.unused("from", "there is no trace to read, and generated tracks have no time of day")
		}
	} else {
		l.reviewOverridden()
		l.reviewWindowless()
	}
	const rounding = 0.01 // seconds
	if geo.Seconds(l.Duration.Seconds()) > l.span+rounding {
		l.unused("duration", fmt.Sprintf("the traces or the window end after %v", l.spanInWords()))
	}
}

// reviewOverridden warns of the parts of the scenario's window that no trace goes by.
func (l *loader) reviewOverridden() {
	ofScenario := settings.Flatten(new(l.withWindow(traceio.Options{})))
	for _, key := range []string{"from", "to", "date", "timezone"} {
		goesByIt := func(s *source) bool {
			return s.reading.inherits(key) || settings.Flatten(&s.reading.options)[key] == ofScenario[key]
		}
		if !slices.ContainsFunc(l.sources, goesByIt) {
			l.unused(key, "every group with a trace has its own")
		}
	}
}

// reviewWindowless warns of a trace that is read whole, and so outlasts one that has a window of its own.
func (l *loader) reviewWindowless() {
	hasWindow := func(s *source) bool {
		o := l.withWindow(s.reading.options)
		return !s.Fixed && (o.From != "" || o.To != "")
	}
	i := slices.IndexFunc(l.sources, hasWindow)
	if i < 0 {
		return
	}
	windowed := l.sources[i]
	for _, s := range l.sources {
		outlastsIt := s.To-s.From > windowed.To-windowed.From
		if !s.Fixed && !hasWindow(s) && outlastsIt {
			l.warn("%s has a window and %s has none, so the replay lasts %v; for one window, set from and to above the groups",
				windowed.name(), s.name(), l.spanInWords())
		}
	}
}

func (l *loader) spanInWords() time.Duration {
	return time.Duration(float64(l.span) * float64(time.Second)).Round(time.Millisecond)
}
