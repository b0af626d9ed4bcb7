package studies

import "github.com/ndnroam/ndnroam/cli/internal/metrics"

// whatEachDetailGives runs every combination of the three details.
func (c *ctxCAPLab) whatEachDetailGives() {
	table := c.table("What each of the three details gives: variant 2, T = 0.75", 3,
		"ndnSIM's consumer", "hops from 1", "gate=always",
		"LCE satisfies %", "ctxCAP satisfies %", "as a multiple", "contents left under ctxCAP")
	noAndYes := []bool{false, true}
	for _, retransmits := range noAndYes {
		for _, hopsFromOne := range noAndYes {
			for _, gateAlways := range noAndYes {
				v := c.variant(2, reading{retransmits: retransmits, hopsFromOne: hopsFromOne, gateAlways: gateAlways})
				table.Add(yesOrNo(retransmits), yesOrNo(hopsFromOne), yesOrNo(gateAlways),
					v.of(lceOverPFIFO, satisfied).cell(2),
					v.of(highPFIFO, satisfied).cell(2),
					v.gainOverLCE().cell(2),
					v.contentsLeft(v.spec(highPFIFO)).cell(0),
				)
			}
		}
	}
}

func yesOrNo(is bool) string {
	if is {
		return "yes"
	}
	return "no"
}

// whereTheGainComesFrom takes away the loss of a producer's only copy in two
// ways: by caching nothing, and by keeping that copy outside the store.
func (c *ctxCAPLab) whereTheGainComesFrom() {
	table := c.table("Producers' only copies: variant 2, with 2,100 contents", 3,
		"set-up", "producers", "policy", "satisfied %", "as a multiple of LCE's", "contents left")
	for _, r := range []reading{defaults, allThree} {
		lce := c.spec(lceOverPFIFO, r)
		ctxCAP := c.spec(highPFIFO, r)
		addRows := func(p portoCase, specs ...string) {
			t := c.porto(p)
			t.prepare(specs...)
			for _, spec := range specs {
				left := "all"
				if !p.durable {
					left = t.contentsLeft(spec).cell(0)
				}
				multiple := over(t.of(spec, satisfied), t.of(lce, satisfied))
				table.Add(r.String(), p.kept(), spec, t.cell(spec, metrics.Satisfied), multiple.cell(2), left)
			}
		}
		addRows(portoCase{variant: 2, retransmits: r.retransmits}, lce, ctxCAP, "none+pfifo")
		addRows(portoCase{variant: 2, retransmits: r.retransmits, durable: true}, lce, ctxCAP)
	}
}

func (c *ctxCAPLab) futureWork() {
	table := c.trialTable("The paper's future work: default set-up, variant 2", nil,
		[]metrics.Metric{metrics.Satisfied, metrics.HitRatio})
	table.add(c.porto(portoCase{variant: 2}), []string{
		c.spec(highPFIFO, defaults),
		"ctxcap:adapt=auto+pfifo",
		"ctxcap:own=reserved+pfifo",
		"ctxcap:own=protected+pfifo",
	})
}

func (c *ctxCAPLab) byClassOfNode(t *trial, specs []string) {
	table := c.table("By class of node: default set-up, variant 2", 2,
		"class", "policy", "satisfied %", "all forwarders %", "hit ratio %", "evictions per insert")
	for i, class := range t.first().Summary().Groups {
		for _, spec := range specs {
			classCell := func(m metrics.Metric) string { return t.cell(spec, m.InGroup(i).WithDecimals(2)) }
			satisfaction := ""
			if asks := t.firstResult(spec).Groups[i].Requests > 0; asks {
				satisfaction = classCell(metrics.Satisfied)
			}
			table.Add(class.Name, spec, satisfaction,
				classCell(forwardersSatisfied), classCell(metrics.HitRatio), classCell(evictionsPerInsert))
		}
	}
}
