package report

import (
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/replay"
)

// Statistics sum up one policy's runs over their seeds.
type Statistics struct {
	Policy   string   `json:"policy"`
	Settings Settings `json:"settings,omitempty"`
	// Baseline is the policy that differences are from. The baseline itself has none.
	Baseline string            `json:"baseline,omitempty"`
	Metrics  map[string]Figure `json:"metrics"`
}

// A Figure is a mean with its 95% interval, and the paired difference from the baseline.
type Figure struct {
	stats.Interval
	Difference *stats.Interval `json:"difference,omitempty"`
	// WithinNoise is set if the difference's interval takes in 0.
	WithinNoise *bool `json:"within_noise,omitempty"`
}

func (r row) statistics() Statistics {
	s := Statistics{Policy: r.policy(), Settings: r.settings(), Metrics: map[string]Figure{}}
	if !r.isBaseline() {
		s.Baseline = r.baseline[0].Policy
	}

	byName, placeOf := numbersByName(r.runs, r.baseline)
	for name, byRun := range byName {
		// A run that lacks a number, such as one reason for failure, counts as 0.
		value := func(run *replay.Result) float64 { return byRun[placeOf[run]] }
		figure := Figure{Interval: r.interval(value)}
		if !r.isBaseline() {
			difference := r.difference(r.baseline, value)
			figure.Difference = &difference
			figure.WithinNoise = new(!difference.Clear())
		}
		s.Metrics[name] = figure
	}
	return s
}

// numbersByName returns every number that any of the runs has, by its full name and then by the run's place.
func numbersByName(lists ...[]Run) (byName map[string][]float64, placeOf map[*replay.Result]int) {
	placeOf = map[*replay.Result]int{}
	for _, runs := range lists {
		for i := range runs {
			placeOf[&runs[i].Result] = len(placeOf)
		}
	}
	byName = map[string][]float64{}
	for run, place := range placeOf {
		for _, n := range numbersOf(run) {
			name := n.fullName()
			if byName[name] == nil {
				byName[name] = make([]float64, len(placeOf))
			}
			byName[name][place] = n.value
		}
	}
	return byName, placeOf
}
