package studies

import (
	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A control is a wrong policy that is run in the paper's place. A claim that still
// holds under it is about the set-up, and no evidence for the paper's policy.
type control struct {
	name string
	// does says in a few words what it does instead.
	does string
	// inPlaceOf returns its policy for one of the paper's SPECs, and nil for a baseline's.
	inPlaceOf func(spec string) ndncache.Builder
}

// An entrant is a SPEC, or what a control puts in its place.
type entrant struct {
	spec    string
	control *control
}

// entrantFor leaves a baseline as it is, so that its runs serve under every control.
func entrantFor(spec string, c *control) entrant {
	if c == nil || c.inPlaceOf(spec) == nil {
		return entrant{spec: spec}
	}
	return entrant{spec: spec, control: c}
}

func (e entrant) String() string {
	if e.control == nil {
		return e.spec
	}
	return e.control.name + " for " + e.spec
}

func (e entrant) builder() ndncache.Builder {
	if e.control == nil {
		return must(ndnroam.Parse(e.spec))
	}

	// With the same draws, the stand-ins of two policies would tie exactly, and so refute any difference.
	build := e.control.inPlaceOf(e.spec)
	return func(node ndncache.Node) (ndncache.Policy, error) {
		node.Seed ^= xxhash.Sum64String(e.spec)
		return build(node)
	}
}

// A Contrast sets the paper's policy against a wrong one, by one figure.
type Contrast struct {
	Figure  string `json:"figure"`
	Control string `json:"control"`
	// Real is the figure under the paper's policy, and Wrong under the control.
	Real  string `json:"real"`
	Wrong string `json:"wrong"`
	// Difference is Real less Wrong, seed by seed.
	Difference string         `json:"difference"`
	Interval   stats.Interval `json:"interval"`
}

// contrast shows whether a figure tells the paper's policy from each wrong one.
func (l *lab) contrast(figure string, m measure, u unit) {
	for _, c := range l.controls {
		difference := stats.Of(minus(m, m.under(c)).values())
		l.Contrasts = append(l.Contrasts, Contrast{
			Figure:     figure,
			Control:    c.name,
			Real:       u.text(stats.Of(m.values())),
			Wrong:      u.text(stats.Of(m(c))),
			Difference: u.text(difference),
			Interval:   difference,
		})
	}
}
