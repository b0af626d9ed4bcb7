package studies

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

// A cedoLab runs the delay-tolerant study of Neves dos Santos et al. (2013).
type cedoLab struct {
	*lab
	// The three rows of the paper's Table 2.
	direction, slawLong, slawShort *trial
	allRuns                        trialTable
}

func planCEDO(l *lab) experiments {
	c := &cedoLab{lab: l}
	c.direction = c.trialOf(cedoCase{name: "random direction, 100 m", reach: 100})
	c.slawLong = c.trialOf(cedoCase{name: "SLAW, 100 m", reach: 100, files: slawFiles})
	c.slawShort = c.trialOf(cedoCase{name: "SLAW, 50 m", reach: 50, files: slawFiles})
	return c
}

func (c *cedoLab) judgeClaims() {
	if c.Data == "" {
		c.note("The SLAW tracks need --data, so their claims were not run, and are inconclusive.")
	} else {
		c.note("The seeds take three SLAW tracks in turn, so those intervals understate how much tracks differ.")
	}
	c.allRuns = c.trialTable("All runs", []string{"case"}, []metrics.Metric{
		metrics.Satisfied.WithDecimals(1),
		{Heading: "misses counted twice %", Decimals: 1, Of: missesCountedTwice},
		{Heading: "from own store %", Decimals: 1, Of: fromOwnStore},
	})

	c.table2(c.direction, table2Row{
		lru:  table2Entry{printed: 54, countedOnce: 70},
		cedo: table2Entry{printed: 80, countedOnce: 89},
	})
	c.table2(c.slawLong, table2Row{
		lru:  table2Entry{printed: 58, countedOnce: 73},
		cedo: table2Entry{printed: 83, countedOnce: 91},
	})
	c.table2(c.slawShort, table2Row{
		lru:  table2Entry{printed: 43, countedOnce: 60},
		cedo: table2Entry{printed: 51, countedOnce: 67},
	})
	c.missesAreEven(c.direction)
	c.ideaOrEstimate(c.direction, c.slawLong, c.slawShort)
	c.copiesAgainstTheOptimum(c.direction)
	c.illustrate(c.direction, cedoAndKin...)

	c.otherMotion()
	c.storeSizes()
	c.largeNetwork()
	c.estimatesSettle()
}

func (c *cedoLab) contrastPolicies() {
	for _, t := range []*trial{c.direction, c.slawLong, c.slawShort} {
		if t.seeds > 0 {
			c.contrast(t.name+": satisfied", t.of(cedoSpec, satisfied), percent)
		}
	}
	c.contrast(c.direction.name+": the ratio between the halves' misses", c.direction.of(cedoSpec, unevenness), plain)
}

const (
	// lceArrival is the other reading of the paper's LRU: by the time of arrival.
	lceArrival   = "lce+fifo"
	cedoSpec     = "cedo"
	cedoVariance = "cedo:merge=variance"
	cedoPeriodic = "cedo:period=5m"
	qcrSpec      = "qcr+random"

	cedoSeeds = 10
)

var (
	// cedoAndLRU is the policies of the paper's Table 2, and cedoAndKin adds those that we run beside them.
	cedoAndLRU = []string{lceLRU, lceArrival, cedoSpec}
	cedoAndKin = []string{lceLRU, lceArrival, cedoSpec, cedoVariance, cedoPeriodic, "cedo:fairness=1", qcrSpec, trueRates, trueReach}

	slawFiles = []string{"slaw50-1", "slaw50-2", "slaw50-3"}
)

// missesCountedTwice is the satisfaction if each missed request counts as two, as it seems to in the paper's Table 2.
func missesCountedTwice(r *replay.Result) float64 {
	return metrics.Percent(r.Satisfied, r.Satisfied+2*r.Expired)
}

// fromOwnStore follows from the hops, since all other Data comes over one hop.
func fromOwnStore(r *replay.Result) float64 { return satisfied(r) * (1 - r.MeanHops) }

// A cedoCase is one form of the study's scenario.
type cedoCase struct {
	name  string
	reach geo.Metres
	// seeds replaces the usual number.
	seeds int
	// files are BonnMotion's, and the seeds take them in turn. Without any, tracks are generated.
	files []string
	// change, if set, alters the scenario further.
	change func(*replay.Scenario)
}

// trialOf returns a trial with no seeds if the case has files and there is no folder of them.
func (c *cedoLab) trialOf(form cedoCase) *trial {
	seeds := c.seeds(cmp.Or(form.seeds, cedoSeeds))
	var traces []string
	if c.Data != "" {
		for _, file := range form.files {
			traces = append(traces, c.dataFile("bonnmotion/"+file+".movements.gz"))
		}
	} else if len(form.files) > 0 {
		seeds = 0
	}
	t := c.newTrial(form.name, seeds, c.delayTolerant(form, traces))
	t.oracles[trueRates] = c.withTrueRates(chanceByMeetingRate)
	t.oracles[trueReach] = c.withTrueRates(chanceByContacts)
	return t
}

func (c *cedoLab) delayTolerant(form cedoCase, traces []string) setup {
	return func(seed uint64) replay.Scenario {
		s := c.scenario(seed)
		s.Radios[0].Range = form.reach
		if len(traces) > 0 {
			s.Groups[0].Generate = nil
			s.Groups[0].Trace = []string{traces[int(seed-1)%len(traces)]}
		}
		if form.change != nil {
			form.change(&s)
		}
		return s
	}
}

// A table2Entry is a percentage of requests satisfied: as the paper prints it, and with each miss counted once.
type table2Entry struct{ printed, countedOnce float64 }

type table2Row struct{ lru, cedo table2Entry }

// table2 runs and judges one row of the paper's Table 2.
func (c *cedoLab) table2(t *trial, row table2Row) {
	c.allRuns.add(t, cedoAndKin, t.name)

	claimEntry := func(spec string, entry table2Entry) {
		const tolerance = 5
		claim := fmt.Sprintf("%s, %s: satisfied, ", t.name, spec)
		c.claim(near(claim+"as printed", entry.printed, t.of(spec, missesCountedTwice), percent, tolerance))
		c.claim(near(claim+"each miss counted once", entry.countedOnce, t.of(spec, satisfied), percent, tolerance))
	}
	claimEntry(lceLRU, row.lru)
	claimEntry(lceArrival, row.lru)
	claimEntry(cedoSpec, row.cedo)

	for _, baseline := range []string{lceLRU, lceArrival} {
		lead := t.lead(cedoSpec, baseline, satisfied)
		c.claim(above(t.name+": CEDO satisfies more than "+baseline, "more", lead, points, 0))
	}
	publishedLead := row.cedo.countedOnce - row.lru.countedOnce
	c.claim(about(t.name+": the size of that lead over "+lceLRU, publishedLead, t.lead(cedoSpec, lceLRU, satisfied), points))
}

// ideaOrEstimate shows how much of the utility's worth is lost in estimating it.
func (c *cedoLab) ideaOrEstimate(trials ...*trial) {
	table := c.table("Points ahead of "+lceLRU+", with the utility estimated and with it known", 1,
		"case", "λ·TTL", "with standing contacts", "CEDO", "with the true rates", "and with standing contacts", qcrSpec)
	for _, t := range trials {
		if t.seeds == 0 {
			continue
		}
		leadOf := func(spec string) string { return t.lead(spec, lceLRU, satisfied).cell(1) }
		reach := func(chance float64) string { return fmt.Sprintf("%.3f", -math.Log1p(-chance)) }
		table.Add(t.name, reach(chanceByMeetingRate(t.first())), reach(chanceByContacts(t.first())),
			leadOf(cedoSpec), leadOf(trueRates), leadOf(trueReach), leadOf(qcrSpec))
	}
}

// try runs the policies of Table 2 in a further case, and adds them to the table of all runs.
func (c *cedoLab) try(form cedoCase) { c.allRuns.add(c.trialOf(form), cedoAndLRU, form.name) }

func (c *cedoLab) otherMotion() {
	c.try(cedoCase{name: "random direction, 50 m", reach: 50})
	c.try(cedoCase{name: "BonnMotion's random direction, 100 m", reach: 100, files: []string{"direction50"}})

	wellMixed := cedoCase{name: "well mixed: waypoint at 20 m/s, 1 km, 50 m, stores of 5", reach: 50}
	wellMixed.change = func(s *replay.Scenario) {
		nodes := &s.Groups[0]
		nodes.Generate.Model = "waypoint"
		nodes.Generate.Side = 1000
		nodes.Generate.MinSpeed = 15
		nodes.Generate.MaxSpeed = 25
		nodes.Store = 5
	}
	c.try(wellMixed)
}

func (c *cedoLab) storeSizes() {
	for _, store := range []int{5, 20, 30} {
		form := cedoCase{name: fmt.Sprint("random direction, 100 m, stores of ", store), reach: 100}
		form.change = func(s *replay.Scenario) {
			s.Groups[0].Store = store
		}
		c.try(form)
	}
}

func (c *cedoLab) largeNetwork() {
	form := cedoCase{name: "500 nodes, 5,000 contents, stores of 30", reach: 100, seeds: 3}
	form.change = func(s *replay.Scenario) {
		nodes := &s.Groups[0]
		nodes.Generate.Nodes = 500
		nodes.Generate.Side = 1581 // which keeps the density of 50 nodes in a square of 500 m
		nodes.Store = 30
		s.Contents[0].Count = 5000
		s.Duration = sized(c.lab, s.Duration, 5*time.Minute)
	}
	c.try(form)
}
