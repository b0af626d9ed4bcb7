package studies

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/replay"
)

// A ctxCAPLab runs the Porto study of Leira, Luís and Sargento (2022).
type ctxCAPLab struct {
	*lab
	trials  map[portoCase]*trial
	schemes map[string]schemeAsRead
}

func planCtxCAP(l *lab) experiments {
	return &ctxCAPLab{lab: l, trials: map[portoCase]*trial{}, schemes: map[string]schemeAsRead{}}
}

func (c *ctxCAPLab) judgeClaims() {
	if c.Data == "" {
		c.note("The city is synthetic: 40 buses on routes and 40 taxis on streets, 8 km across. " +
			"--data gives Porto's own.")
	}
	c.note("The default set-up has our defaults. The ndnSIM set-up adds ndnSIM's retransmitting consumer, " +
		"hops from 1 and gate=always. These three were combined after their separate effects had been seen.")
	c.note("Under ndnSIM's consumer the Interests depend on the policy, and satisfaction is counted by Interest.")

	allRuns := c.trialTable("All runs", []string{"set-up", "variant"}, []metrics.Metric{
		metrics.Satisfied,
		forwardersSatisfied,
		metrics.HitRatio.WithDecimals(3),
		evictionsPerInsert,
		metrics.Hops,
		metrics.Latency,
		metrics.Retransmitted.WithDecimals(1),
	})
	for _, r := range []reading{defaults, allThree} {
		for _, variant := range []int{1, 2} {
			v := c.variant(variant, r)
			allRuns.add(v.trial, v.specs(), r.String(), strconv.Itoa(variant))
			v.ctxCAPBeatsLCE()
			v.higherThresholdIsBetter()
			v.dataComesFromFarther()
			v.pfifoBeatsLRU()
			v.thresholdShouldFallWithDensity()
			v.publishedFigures()
		}
	}

	c.whatEachDetailGives()
	c.whereTheGainComesFrom()
	c.futureWork()

	v := c.variant(2, defaults)
	shown := []string{v.spec(lceOverPFIFO), v.spec(highPFIFO), v.spec(fallingDensity)}
	c.byClassOfNode(v.trial, shown)
	c.illustrate(v.trial, shown...)
}

func (c *ctxCAPLab) contrastPolicies() {
	for _, r := range []reading{defaults, allThree} {
		v := c.variant(2, r)
		c.contrast(v.label("satisfied under ctxCAP(0.75)"), v.of(highPFIFO, satisfied), finePercent)
		c.contrast(v.label("contents left in any store"), v.contentsLeft(v.spec(highPFIFO)), plain.withDecimals(0))
	}
}

// A publishedResult is the paper's consumer satisfaction in percent, and its latency in seconds.
type publishedResult struct {
	scheme       scheme
	satisfaction float64
	latency      float64
}

var publishedByVariant = map[int][]publishedResult{
	1: {
		{scheme: lceOverPFIFO, satisfaction: 1.55, latency: 0.24},
		{scheme: lceOverLRU, satisfaction: 1.49, latency: 0.14},
		{scheme: lowPFIFO, satisfaction: 2.01, latency: 0.62},
		{scheme: middlePFIFO, satisfaction: 2.32, latency: 0.69},
		{scheme: highPFIFO, satisfaction: 2.78, latency: 0.74},
		{scheme: lowLRU, satisfaction: 1.71, latency: 0.58},
		{scheme: middleLRU, satisfaction: 1.88, latency: 0.63},
		{scheme: highLRU, satisfaction: 2.59, latency: 0.69},
	},
	2: {
		{scheme: lceOverPFIFO, satisfaction: 0.89, latency: 0.14},
		{scheme: lceOverLRU, satisfaction: 0.86, latency: 0.04},
		{scheme: lowPFIFO, satisfaction: 1.21, latency: 0.63},
		{scheme: middlePFIFO, satisfaction: 2.62, latency: 0.70},
		{scheme: highPFIFO, satisfaction: 2.88, latency: 0.70},
		{scheme: lowLRU, satisfaction: 1.10, latency: 0.56},
		{scheme: middleLRU, satisfaction: 1.27, latency: 0.66},
		{scheme: highLRU, satisfaction: 1.55, latency: 0.72},
		{scheme: risingDensity, satisfaction: 1.78, latency: 0.77},
		{scheme: fallingDensity, satisfaction: 3.43, latency: 0.78},
	},
}

var (
	forwardersSatisfied = metrics.Metric{
		Heading:  "all forwarders %",
		Decimals: 2,
		Of:       func(r *replay.Result) float64 { return metrics.Percent(r.PendingSatisfied, r.Pending) },
	}
	evictionsPerInsert = metrics.Metric{
		Heading:  "evictions per insert",
		Decimals: 3,
		Of:       func(r *replay.Result) float64 { return float64(r.Evictions) / float64(max(1, r.Inserts)) },
	}

	finePercent = percent.withDecimals(2)
	finePoints  = points.withDecimals(3)
	fineSeconds = seconds.withDecimals(5)
)

// A variantTrial is the runs of one of the paper's two variants under one reading, on which claims are judged.
type variantTrial struct {
	*trial
	study   *ctxCAPLab
	number  int
	reading reading
}

func (c *ctxCAPLab) variant(number int, r reading) variantTrial {
	t := c.porto(portoCase{variant: number, retransmits: r.retransmits})
	return variantTrial{trial: t, study: c, number: number, reading: r}
}

func (v variantTrial) spec(s scheme) string { return v.study.spec(s, v.reading) }

// published lists the paper's results. The default set-up is far from their
// level, so it leaves out the policies that no ordering needs.
func (v variantTrial) published() []publishedResult {
	return slices.DeleteFunc(slices.Clone(publishedByVariant[v.number]), func(result publishedResult) bool {
		inNoOrdering := slices.Contains([]scheme{middlePFIFO, lowLRU, middleLRU}, result.scheme)
		return inNoOrdering && v.reading == defaults
	})
}

func (v variantTrial) specs() (specs []string) {
	for _, result := range v.published() {
		specs = append(specs, v.spec(result.scheme))
	}
	return specs
}

func (v variantTrial) of(s scheme, f figure) measure { return v.trial.of(v.spec(s), f) }

// gainOverLCE is the satisfaction under ctxCAP(0.75), as a multiple of that under LCE.
func (v variantTrial) gainOverLCE() measure {
	return over(v.of(highPFIFO, satisfied), v.of(lceOverPFIFO, satisfied))
}

func (v variantTrial) label(text string) string {
	return fmt.Sprintf("%v set-up, variant %d: %s", v.reading, v.number, text)
}

// claimHigher claims that a figure is higher under one policy than under another.
func (v variantTrial) claimHigher(claim string, higher, lower scheme, f figure, u unit) {
	v.lab.claim(above(v.label(claim), "higher", minus(v.of(higher, f), v.of(lower, f)), u, 0))
}

func (v variantTrial) publishedSatisfaction(s scheme) float64 {
	for _, result := range publishedByVariant[v.number] {
		if result.scheme == s {
			return result.satisfaction
		}
	}
	return 0
}

func (v variantTrial) ctxCAPBeatsLCE() {
	v.claimHigher("hit ratio of ctxCAP(0.75) over LCE", highPFIFO, lceOverPFIFO, hitRatio, finePoints)
	v.claimHigher("satisfaction of ctxCAP(0.75) over LCE", highPFIFO, lceOverPFIFO, satisfied, points)

	published := v.publishedSatisfaction(highPFIFO) / v.publishedSatisfaction(lceOverPFIFO)
	v.lab.claim(about(v.label("satisfaction of ctxCAP(0.75), as a multiple of LCE's"), published, v.gainOverLCE(), times))
}

func (v variantTrial) higherThresholdIsBetter() {
	v.claimHigher("hit ratio at T = 0.75 over 0.25", highPFIFO, lowPFIFO, hitRatio, finePoints)
	v.claimHigher("satisfaction at T = 0.75 over 0.25", highPFIFO, lowPFIFO, satisfied, points)
	v.claimHigher("evictions per insert at T = 0.25 over 0.75", lowPFIFO, highPFIFO, evictionsPerInsert.Of, plain.withDecimals(4))
}

func (v variantTrial) dataComesFromFarther() {
	v.claimHigher("hops of ctxCAP(0.75) over LCE", highPFIFO, lceOverPFIFO, meanHops, hops)
	v.claimHigher("latency of ctxCAP(0.75) over LCE", highPFIFO, lceOverPFIFO, latency, fineSeconds)
	v.claimHigher("hops at T = 0.75 over 0.25", highPFIFO, lowPFIFO, meanHops, hops)
	v.claimHigher("latency at T = 0.75 over 0.25", highPFIFO, lowPFIFO, latency, fineSeconds)
}

func (v variantTrial) pfifoBeatsLRU() {
	v.claimHigher("satisfaction of PFIFO over LRU, under LCE", lceOverPFIFO, lceOverLRU, satisfied, points)
	v.claimHigher("satisfaction of PFIFO over LRU, under ctxCAP(0.75)", highPFIFO, highLRU, satisfied, points)
}

// thresholdShouldFallWithDensity is the paper's second scenario, which has only variant 2.
func (v variantTrial) thresholdShouldFallWithDensity() {
	if v.number != 2 {
		return
	}
	const claim = "satisfaction with T falling with density, over "
	v.claimHigher(claim+"rising", fallingDensity, risingDensity, satisfied, points)
	v.claimHigher(claim+"T = 0.75", fallingDensity, highPFIFO, satisfied, points)
}

func (v variantTrial) publishedFigures() {
	for _, result := range v.published() {
		name := v.label(v.spec(result.scheme))
		v.lab.claim(about(name+", satisfaction", result.satisfaction, v.of(result.scheme, satisfied), finePercent))
		v.lab.claim(about(name+", latency", result.latency, v.of(result.scheme, latency), seconds.withDecimals(4)))
	}
}
