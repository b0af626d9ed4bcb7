package studies

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/coordination/exchange"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// The ways of accepting, in the order of a cell's outcomes.
const (
	alone = iota
	bargaining
	always
	myopic
	literal
	ways
)

var wayNames = [ways]string{"no cooperation", "bargaining", "always", "myopic", "bargaining, equation 9 as printed"}

// A cellModel is some nodes around an access point at the origin, under the paper's channel model.
type cellModel struct {
	uplink  ndncache.Uplink
	link    *exchange.Link
	direct  []ndncache.Gain
	between [][]ndncache.Gain
	// accepts[i][j] is the bargained chance that j takes a request of i.
	accepts [][]float64
}

func newCellModel(places []complex128) *cellModel {
	c := &cellModel{uplink: exchange.PaperUplink(), link: must(exchange.NewLink(exchange.PaperUplink()))}
	for i, place := range places {
		c.direct = append(c.direct, exchange.MeanGain(cmplx.Abs(place)))
		c.between, c.accepts = append(c.between, make([]ndncache.Gain, len(places))), append(c.accepts, make([]float64, len(places)))
		for j := range i {
			gain := exchange.MeanGain(cmplx.Abs(place - places[j]))
			c.between[i][j], c.between[j][i] = gain, gain
			c.accepts[i][j], c.accepts[j][i] = exchange.Bargain(c.link.Expect(c.direct[i], gain, c.direct[j]), c.link.Expect(c.direct[j], gain, c.direct[i]), c.uplink.MinRate)
		}
	}
	return c
}

// A fare is how one node does, on average over the slots.
type fare struct{ outage, rate, gain float64 }

// A bid is a supportable request, and what it would bring its relay.
type bid struct {
	source, relay int
	gain          float64
}

// play runs slots in which each way of accepting meets the same channels.
func (c *cellModel) play(slots int, random *rand.Rand) (fares [ways][]fare) {
	nodes, part := len(c.direct), 1/float64(slots)
	for way := range fares {
		fares[way] = make([]fare, nodes)
	}
	gains, requests := make([]ndncache.Gain, nodes), make([][]bid, nodes)
	offers, taken := make([]int, nodes), make([]bid, nodes)
	var chances []float64
	for range slots {
		for i, mean := range c.direct {
			if gains[i] = mean * ndncache.Gain(random.ExpFloat64()); c.link.InOutage(gains[i]) {
				fares[alone][i].outage += part
			} else {
				fares[alone][i].rate += part * float64(c.uplink.Rate(c.uplink.Bandwidth, gains[i]))
			}
		}
		c.gather(requests, gains, random)
		for way := bargaining; way < ways; way++ {
			clear(offers)
			for _, bids := range requests {
				chances = c.chances(chances[:0], way, bids)
				if i := exchange.Pick(chances, way == literal, random); i >= 0 {
					if offers[bids[i].source]++; random.IntN(offers[bids[i].source]) == 0 {
						taken[bids[i].source] = bids[i]
					}
				}
			}
			for source, b := range taken {
				if offers[source] > 0 {
					fares[way][source].outage -= part
					fares[way][source].gain += part * float64(c.uplink.MinRate)
					fares[way][b.relay].gain += part * b.gain
				}
			}
		}
	}
	for way := bargaining; way < ways; way++ {
		for i, base := range fares[alone] {
			fares[way][i].outage, fares[way][i].rate = fares[way][i].outage+base.outage, base.rate+fares[way][i].gain
		}
	}
	return fares
}

// gather lists each relay's supportable requests in a slot.
func (c *cellModel) gather(requests [][]bid, gains []ndncache.Gain, random *rand.Rand) {
	for relay := range requests {
		requests[relay] = requests[relay][:0]
		for source := 0; source < len(gains) && !c.link.InOutage(gains[relay]); source++ {
			if !c.link.InOutage(gains[source]) {
				continue
			}
			if terms, supportable := c.link.Exchange(c.between[source][relay]*ndncache.Gain(random.ExpFloat64()), gains[relay]); supportable {
				requests[relay] = append(requests[relay], bid{source, relay, float64(terms.RelayGain)})
			}
		}
	}
}

func (c *cellModel) chances(to []float64, way int, bids []bid) []float64 {
	for _, b := range bids {
		switch {
		case way == always || way == myopic && b.gain > 0:
			to = append(to, 1)
		case way == myopic:
			to = append(to, 0)
		default:
			to = append(to, c.accepts[b.source][b.relay])
		}
	}
	return to
}

// powerSaved is how many dB more power the nodes would need, with no cooperation, to have some mean outage.
func (c *cellModel) powerSaved(outage float64) float64 {
	low, high := -30.0, 60.0
	for range 40 {
		dB, sum := (low+high)/2, 0.0
		for _, gain := range c.direct {
			sum += c.link.Outage(gain * ndncache.Gain(math.Pow(10, dB/10)))
		}
		if sum/float64(len(c.direct)) > outage {
			low = dB
		} else {
			high = dB
		}
	}
	return low
}

// cellFigures are the means over a batch of placements.
type cellFigures [ways]struct{ gain, efficiency, fairness, worseOff, outage, decibels float64 }

func (l *lab) cells(nodes int) []cellFigures {
	placements, slots := sized(l, 20, 5), sized(l, 4000, 1500)
	return each(l, fmt.Sprint(nodes, " nodes"), max(2, cmp.Or(l.Seeds, 10)), func(batch int) (figures cellFigures) {
		random, part := rand.New(rand.NewPCG(uint64(batch), uint64(nodes))), 1/float64(placements)
		for range placements {
			places := make([]complex128, nodes)
			for i := range places {
				places[i] = cmplx.Rect(1000*math.Sqrt(random.Float64()), 2*math.Pi*random.Float64())
			}
			c := newCellModel(places)
			for way, fares := range c.play(slots, random) {
				f, gains, outage := &figures[way], stats.Each(fares, func(f *fare) float64 { return 1000 * f.gain }), mean(stats.Each(fares, func(f *fare) float64 { return f.outage }))
				f.gain, f.fairness, f.outage, f.decibels = f.gain+part*mean(gains), f.fairness+part*stats.GeometricMean(gains), f.outage+100*part*outage, f.decibels+part*c.powerSaved(outage)
				if f.efficiency += part * mean(stats.Each(fares, func(f *fare) float64 { return f.rate })) / float64(c.uplink.Bandwidth); slices.Min(gains) < 0 {
					f.worseOff += 100 * part
				}
			}
		}
		return figures
	})
}

func exchangeStudy(l *lab) {
	l.coverage()
	table := l.table("A cell of radius 1 km", 2, "nodes", "relays accept", "rate gain kbps", "b/s/Hz", "geometric mean kbps", "trials with a loser %", "outage %", "power saved dB")
	bySize, kbps := map[int][]cellFigures{}, unit{" kbps", 1}
	of := func(nodes, way, figure int) []float64 {
		return stats.Each(bySize[nodes], func(c *cellFigures) float64 {
			return [...]float64{c[way].gain, c[way].efficiency, c[way].fairness, c[way].worseOff, c[way].outage, c[way].decibels}[figure]
		})
	}
	const gain, efficiency, fairness, worseOff, outage, decibels = 0, 1, 2, 3, 4, 5
	for _, nodes := range []int{2, 5, 10, 20} {
		bySize[nodes] = l.cells(nodes)
		for way, name := range wayNames {
			table.Add(strconv.Itoa(nodes), name, cell(of(nodes, way, gain), 1), cell(of(nodes, way, efficiency), 2), cell(of(nodes, way, fairness), 1),
				cell(of(nodes, way, worseOff), 0), cell(of(nodes, way, outage), 1), cell(of(nodes, way, decibels), 1))
		}
	}
	losers := make([]float64, len(bySize[2]))
	for _, nodes := range slices.Sorted(maps.Keys(bySize)) {
		floats.AddScaled(losers, 1/float64(len(bySize)), of(nodes, always, worseOff))
	}
	// Taking away the efficiency with no cooperation leaves out the luck of the placements.
	added := func(nodes int) []float64 {
		return minus(of(nodes, bargaining, efficiency), of(nodes, alone, efficiency))
	}
	l.claim(
		above("mean rate gain of bargaining with 20 nodes less with 2", "rises", minus(of(20, bargaining, gain), of(2, bargaining, gain)), kbps, 0),
		above("spectral efficiency that bargaining adds with 20 nodes less with 2", "rises", minus(added(20), added(2)), unit{" b/s/Hz", 3}, 0),
		above("20 nodes: mean gain of always accepting less that of bargaining", "highest", minus(of(20, always, gain), of(20, bargaining, gain)), kbps, 0),
		between("20 nodes: mean gain of bargaining against always accepting", "close", percentAbove(of(20, bargaining, gain), of(20, always, gain)), percent, -25, 25),
		above("20 nodes: geometric mean of bargaining less that of always accepting", "higher", minus(of(20, bargaining, fairness), of(20, always, fairness)), kbps, 0),
		near("2 to 20 nodes: trials in which always accepting leaves a node worse off", 20,
			losers, percent, 10),
		about("20 nodes: transmit power saved by bargaining, at equal mean outage", 6, of(20, bargaining, decibels), unit{" dB", 1}),
	)
	l.fromVehicles()
}

// coverage maps where a third node has an outage below 10%, beside two at (±450, 0).
func (l *lab) coverage() {
	const step, across = 50, 40
	place := func(i int) complex128 { return complex(float64(i%across*step-975), float64(i/across*step-975)) }
	maps := each(l, "coverage", l.seeds(5), func(seed int) (covered []report.Point) {
		random := rand.New(rand.NewPCG(uint64(seed), 4))
		for i := range across * across {
			if newCellModel([]complex128{-450, 450, place(i)}).play(sized(l, 2000, 500), random)[bargaining][2].outage < 0.1 {
				covered = append(covered, report.Point{X: real(place(i)), Y: imag(place(i))})
			}
		}
		return covered
	})
	chart, areas := report.Chart{File: "coverage", X: "metres", Y: "metres", Kind: report.Areas}, map[ndncache.Mbps]float64{}
	unaided := func(minRate ndncache.Mbps) report.Series {
		u := exchange.PaperUplink()
		u.MinRate = minRate
		link, s := must(exchange.NewLink(u)), report.Series{Label: fmt.Sprintf("no cooperation, %v kbps", 1000*minRate)}
		for i := range across * across {
			if link.Outage(exchange.MeanGain(cmplx.Abs(place(i)))) < 0.1 {
				s.Points = append(s.Points, report.Point{X: real(place(i)), Y: imag(place(i))})
			}
		}
		areas[minRate] = float64(len(s.Points)) * step * step / 1e6
		return s
	}
	chart.Series = []report.Series{unaided(0.3), {Label: "exchange, 700 kbps", Points: maps[0]}, unaided(0.7)}
	l.chart("Where a third node's outage is below 10%", chart)
	measured, km2 := stats.Each(maps, func(m *[]report.Point) float64 { return float64(len(*m)) * step * step / 1e6 }), unit{" km²", 3}
	l.claim(above("coverage with the exchange exceeds that with no cooperation, at 700 kbps", "larger", measured, km2, areas[0.7]),
		about("coverage with the exchange at 700 kbps is that of no cooperation at 300", areas[0.3], measured, km2))
}

// fromVehicles goes beyond the paper, to its ready scenario.
func (l *lab) fromVehicles() {
	t := l.replay("vehicles", l.seeds(5), func(seed uint64) replay.Scenario {
		s := l.scenario(seed)
		s.Duration = sized(l, s.Duration, 10*time.Minute)
		return s
	}, l.scenario(1).Policies...)
	table := l.table("Beyond the paper: 40 vehicles, with online estimates and real messages", 1, "policy", "outage %", "rate gain kbps", "geometric mean kbps", "nodes worse off")
	for _, spec := range t.specs {
		of := func(figure func(*replay.UplinkResult) float64) string {
			return cell(t.of(spec, func(r *replay.Result) float64 { return figure(r.Uplink) }), 1)
		}
		table.Add(spec, of(func(u *replay.UplinkResult) float64 { return 100 * u.Outage }), of(func(u *replay.UplinkResult) float64 { return 1000 * u.MeanGain }),
			of(func(u *replay.UplinkResult) float64 { return 1000 * u.Fairness }), of(func(u *replay.UplinkResult) float64 { return float64(u.WorseOff) }))
	}
	l.illustrate(t)
}
