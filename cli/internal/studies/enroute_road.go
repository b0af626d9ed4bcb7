package studies

import (
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/replay"
)

// onTheRoad goes beyond the paper, to its ready scenario.
func (e *enrouteLab) onTheRoad() {
	scenario := func(seed uint64) replay.Scenario {
		s := e.scenario(seed)
		s.Duration = sized(e.lab, 50*time.Minute, 20*time.Minute)
		return s
	}
	t := e.newTrial("on the road", e.seeds(4), scenario)
	specs := e.scenario(1).Policies
	t.prepare(specs...)

	const vehicles = 0 // the scenario's first group
	vehicleHops := metrics.Hops.InGroup(vehicles)
	table := e.table("Beyond the paper: vehicles' files, with measured lifetimes", 1,
		"policy", "satisfied %", fromParkedCopy.Heading, "hops", "hops less the first row's")
	for _, spec := range specs {
		table.Add(
			spec,
			t.cell(spec, metrics.Satisfied.InGroup(vehicles).WithDecimals(1)),
			t.cell(spec, fromParkedCopy.InGroup(vehicles)),
			t.cell(spec, vehicleHops),
			t.lead(spec, specs[0], vehicleHops.Of).cell(2),
		)
	}
	e.illustrate(t, specs...)
}

var fromParkedCopy = metrics.Metric{
	Heading:  "from a parked copy %",
	Decimals: 1,
	Of:       func(r *replay.Result) float64 { return metrics.Percent(r.FromStores, r.Satisfied) },
}
