package studies

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/replay"
)

// cedoStudy is the delay-tolerant study of Neves dos Santos et al. (2013).
func cedoStudy(l *lab) {
	if l.Data == "" {
		l.note("The SLAW tracks need --data, so their claims were not run.")
	}
	allRuns := l.trialTable("All runs", []string{"case"}, []metrics.Metric{
		metrics.Satisfied.WithDecimals(1),
		{Heading: "misses counted twice %", Decimals: 1, Of: missesCountedTwice},
		{Heading: "from own store %", Decimals: 1, Of: fromOwnStore},
	})
	c := cedoLab{lab: l, allRuns: allRuns}

	c.randomDirection()
	c.slaw()
	c.anyContent()
	c.wellMixed()
	c.storeSizes()
	c.largeNetwork()
	c.estimatesSettle()
}

const (
	// lceArrival is the other reading of the paper's LRU: by the time of arrival.
	lceArrival   = "lce+fifo"
	cedoSpec     = "cedo"
	cedoVariance = "cedo:merge=variance"
	cedoPeriodic = "cedo:period=5m"

	cedoSeeds = 10
)

var (
	// cedoAndLRU is the policies of the paper's Table 2, and cedoAndKin adds those that we run beside them.
	cedoAndLRU = []string{lceLRU, lceArrival, cedoSpec}
	cedoAndKin = []string{lceLRU, lceArrival, cedoSpec, cedoVariance, cedoPeriodic, "cedo:fairness=1", "qcr+random"}

	slawFiles = []string{"slaw50-1", "slaw50-2", "slaw50-3"}
)

// missesCountedTwice is the satisfaction if each missed request counts as two, as it seems to in the paper's Table 2.
func missesCountedTwice(r *replay.Result) float64 {
	return metrics.Percent(r.Satisfied, r.Satisfied+2*r.Expired)
}

// fromOwnStore follows from the hops, since all other Data comes over one hop.
func fromOwnStore(r *replay.Result) float64 { return satisfied(r) * (1 - r.MeanHops) }

type cedoLab struct {
	*lab
	allRuns trialTable
}

// A cedoCase is one form of the study's scenario.
type cedoCase struct {
	name  string
	reach geo.Metres
	// files are BonnMotion's, and the seeds take them in turn. Without any, tracks are generated.
	files []string
	// change, if set, alters the scenario further.
	change func(*replay.Scenario)
}

// try runs a case, and adds it to the table. The trial is empty if the case's files are not there.
func (c cedoLab) try(form cedoCase, fullSeeds int, specs []string) trial {
	if len(form.files) > 0 && c.Data == "" {
		return trial{}
	}
	t := c.replay(form.name, c.seeds(fullSeeds), c.delayTolerant(form), specs...)
	c.allRuns.add(t, form.name)
	return t
}

func (c cedoLab) delayTolerant(form cedoCase) setup {
	return func(seed uint64) replay.Scenario {
		s := c.scenario(seed)
		s.Radios[0].Range = form.reach
		if len(form.files) > 0 {
			file := form.files[int(seed-1)%len(form.files)]
			s.Groups[0].Generate = nil
			s.Groups[0].Trace = []string{filepath.Join(c.Data, "bonnmotion", file+".movements.gz")}
		}
		if form.change != nil {
			form.change(&s)
		}
		return s
	}
}

func (c cedoLab) randomDirection() {
	longRange := cedoCase{name: "random direction, 100 m", reach: 100}
	t := c.try(longRange, cedoSeeds, cedoAndKin)
	c.table2(longRange.name, t, table2Row{
		lru:  table2Entry{printed: 54, countedOnce: 70},
		cedo: table2Entry{printed: 80, countedOnce: 89},
	})
	c.missesAreEven(t)
	c.copiesAgainstTheOptimum(t)
	c.illustrate(t)

	shortRange := cedoCase{name: "random direction, 50 m", reach: 50}
	c.try(shortRange, cedoSeeds, cedoAndKin)

	bonnMotion := cedoCase{name: "BonnMotion's random direction, 100 m", reach: 100, files: []string{"direction50"}}
	c.try(bonnMotion, cedoSeeds, cedoAndKin)
}

func (c cedoLab) slaw() {
	longRange := cedoCase{name: "SLAW, 100 m", reach: 100, files: slawFiles}
	t := c.try(longRange, cedoSeeds, cedoAndKin)
	c.table2(longRange.name, t, table2Row{
		lru:  table2Entry{printed: 58, countedOnce: 73},
		cedo: table2Entry{printed: 83, countedOnce: 91},
	})

	shortRange := cedoCase{name: "SLAW, 50 m", reach: 50, files: slawFiles}
	t = c.try(shortRange, cedoSeeds, cedoAndKin)
	c.table2(shortRange.name, t, table2Row{
		lru:  table2Entry{printed: 43, countedOnce: 60},
		cedo: table2Entry{printed: 51, countedOnce: 67},
	})
}

// A table2Entry is a percentage of requests satisfied: as the paper prints it, and with each miss counted once.
type table2Entry struct{ printed, countedOnce float64 }

type table2Row struct{ lru, cedo table2Entry }

// table2 judges one row of the paper's Table 2.
func (c cedoLab) table2(name string, t trial, row table2Row) {
	claimEntry := func(spec string, entry table2Entry) {
		const tolerance = 5
		claim := fmt.Sprintf("%s, %s: satisfied, ", name, spec)
		c.claim(near(claim+"as printed", entry.printed, t.of(spec, missesCountedTwice), percent, tolerance))
		c.claim(near(claim+"each miss counted once", entry.countedOnce, t.of(spec, satisfied), percent, tolerance))
	}
	claimEntry(lceLRU, row.lru)
	claimEntry(lceArrival, row.lru)
	claimEntry(cedoSpec, row.cedo)

	publishedLead := points.of(row.cedo.countedOnce - row.lru.countedOnce)
	for _, baseline := range []string{lceLRU, lceArrival} {
		lead := t.lead(cedoSpec, baseline, satisfied)
		c.claim(above(name+": CEDO satisfies more than "+baseline, publishedLead, lead, points, 0))
	}
}

// askForAnyContent frees the consumers from their few favourites.
func askForAnyContent(s *replay.Scenario) {
	s.Requests[0].Favourites = 0
}

func (c cedoLab) anyContent() {
	direction := cedoCase{name: "random direction, 100 m, any content", reach: 100, change: askForAnyContent}
	c.try(direction, cedoSeeds, cedoAndLRU)

	slaw := cedoCase{name: "SLAW, 100 m, any content", reach: 100, files: slawFiles, change: askForAnyContent}
	c.try(slaw, cedoSeeds, cedoAndLRU)
}

func (c cedoLab) wellMixed() {
	form := cedoCase{name: "well mixed: waypoint at 20 m/s, 1 km, 50 m, stores of 5", reach: 50}
	form.change = func(s *replay.Scenario) {
		nodes := &s.Groups[0]
		nodes.Generate.Model = "waypoint"
		nodes.Generate.Side = 1000
		nodes.Generate.MinSpeed = 15
		nodes.Generate.MaxSpeed = 25
		nodes.Store = 5
		askForAnyContent(s)
	}
	c.try(form, cedoSeeds, cedoAndLRU)
}

func (c cedoLab) storeSizes() {
	for _, store := range []int{5, 20, 30} {
		form := cedoCase{name: fmt.Sprint("random direction, 100 m, stores of ", store), reach: 100}
		form.change = func(s *replay.Scenario) {
			s.Groups[0].Store = store
		}
		c.try(form, cedoSeeds, cedoAndLRU)
	}
}

func (c cedoLab) largeNetwork() {
	const seeds = 3
	form := cedoCase{name: "500 nodes, 5,000 contents, stores of 30", reach: 100}
	form.change = func(s *replay.Scenario) {
		nodes := &s.Groups[0]
		nodes.Generate.Nodes = 500
		nodes.Generate.Side = 1581 // which keeps the density of 50 nodes in a square of 500 m
		nodes.Store = 30
		s.Contents[0].Count = 5000
		s.Duration = sized(c.lab, s.Duration, 5*time.Minute)
		askForAnyContent(s)
	}
	c.try(form, seeds, cedoAndLRU)
}
