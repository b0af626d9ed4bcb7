package window

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
)

// A Span is a stretch of the trace's clock, ends included.
type Span struct{ From, To geo.Seconds }

// Always returns the span that holds every time.
func Always() Span { return Span{From: geo.Seconds(math.Inf(-1)), To: geo.Seconds(math.Inf(1))} }

// Never returns the span that holds no time, from which [Span.Include] starts.
func Never() Span { return Span{From: Always().To, To: Always().From} }

// Holds reports whether t is in the span.
func (s Span) Holds(t geo.Seconds) bool { return s.From <= t && t <= s.To }

// Include stretches the span over another.
func (s *Span) Include(from, to geo.Seconds) {
	s.From = min(s.From, from)
	s.To = max(s.To, to)
}
