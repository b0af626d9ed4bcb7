package studies

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/coordination/ocp"
	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/stats"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
	"github.com/ndnroam/ndnroam/replay"
)

const (
	fluidNodes, fluidSide, fluidRange = 2000, 6000, 150
	fluidSeconds                      = 30
)

// A fluidCase is one of the paper's Figures 3 to 6: one chunk, which every node caches.
type fluidCase struct {
	figure      int
	unicast     bool
	beta, start float64
}

// A course holds the shares that wait for the chunk (B) and that have it (X + Y), at each whole second.
type course [fluidSeconds + 1]struct{ waiting, having float64 }

func (c *course) gap(other *course) (widest float64) {
	for t := range c {
		widest = max(widest, math.Abs(c[t].waiting-other[t].waiting), math.Abs(c[t].having-other[t].having))
	}
	return widest
}

func (c fluidCase) model() (m course) {
	chunk := ocp.Chunk{Start: ocp.Shares{A: 1 - c.start, Y: c.start}, Beta: c.beta, Spread: 1}
	if !c.unicast {
		chunk.Spread = estimators.WaypointNeighbours(fluidNodes, fluidSide, fluidRange)
	}
	for t, u := range must(chunk.Trajectory(ocp.Constant(1), fluidSeconds)) {
		m[t].waiting, m[t].having = u.B, u.X+u.Y
	}
	return m
}

func (c fluidCase) holders() int { return int(math.Round(c.start * fluidNodes)) }

// scenario has the usual forwarding. As in the model, a waiting consumer tries once a second.
func (c fluidCase) scenario(seed uint64) replay.Scenario {
	group := func(name string, nodes int) replay.Group {
		m := &geo.Mobility{Nodes: nodes, Side: fluidSide, MinSpeed: 10, MaxSpeed: 40, Seed: seed}
		return replay.Group{Name: name, Generate: m, Radios: []string{"d2d"}, Store: 1, Roles: []string{"consumer"}}
	}
	return replay.Scenario{
		Duration:   (fluidSeconds + 1) * time.Second,
		Radios:     []replay.Radio{{Name: "d2d", Standard: "5g-d2d", Range: fluidRange}},
		Groups:     []replay.Group{group("holders", c.holders()), group("others", fluidNodes-c.holders())},
		Contents:   []replay.Contents{{Count: 1, Size: 500_000, Producers: []string{"holders"}, Copies: c.holders(), Kept: "store"}},
		Requests:   []replay.Requests{{Rate: c.beta, Lifetime: (fluidSeconds + 1) * time.Second, Retry: time.Second}},
		Forwarding: replay.Forwarding{Strategy: map[bool]string{false: "multicast", true: "random"}[c.unicast]},
	}
}

// A probe adds its node's state to a course each second.
type probe struct {
	*course
	asked, has bool
}

func (p *probe) Observe(e ndncache.Event) {
	p.asked, p.has = p.asked || e.Kind == ndncache.Miss && e.Interest.Hops == 0, p.has || e.Kind == ndncache.Inserted
}

func (p *probe) Receive(ndncache.Time, ndncache.NodeID, []byte, ndncache.Sender) error { return nil }

func (p *probe) Tick(now ndncache.Time, _ ndncache.Sender) ndncache.Time {
	if at := &p.course[int(now.Seconds())]; p.has {
		at.having += 1.0 / fluidNodes
	} else if p.asked {
		at.waiting += 1.0 / fluidNodes
	}
	return now.Add(time.Second)
}

// transitions plays the paper's own transitions, at its rates, on the real contacts. A node
// is infected by its real neighbours, and served at the rate of the share of them that have the chunk.
func (c fluidCase) transitions(r *replay.Replay, random *rand.Rand) (out course) {
	const (
		idle, aboutToAsk, waiting, aboutToForward, relaying, having = 0, 1, 2, 3, 4, 5
		perSecond                                                   = 10
	)
	contacts, states := slices.Collect(r.Contacts()), make([]int, fluidNodes)
	for i := range c.holders() {
		states[i] = having
	}
	happens := func(rate float64) bool { return rate > 0 && random.Float64() < -math.Expm1(-rate/perSecond) }
	for step := range fluidSeconds*perSecond + 1 {
		var around [fluidNodes][having + 1]float64
		for _, k := range contacts {
			if t := geo.Seconds(step) / perSecond; k.Up <= t && t < k.Down {
				around[k.A][states[k.B]]++
				around[k.B][states[k.A]]++
			}
		}
		for i, state := range states {
			if at := &out[step/perSecond]; step%perSecond == 0 && state == waiting {
				at.waiting += 1.0 / fluidNodes
			} else if step%perSecond == 0 && state == having {
				at.having += 1.0 / fluidNodes
			}
			neighbours := max(1, floats.Sum(around[i][:]))
			spread := around[i][aboutToAsk] + around[i][aboutToForward]
			if c.unicast {
				spread /= neighbours
			}
			switch {
			case (state == idle || state == relaying) && happens(c.beta):
				states[i] = map[int]int{idle: aboutToAsk, relaying: waiting}[state]
			case state == idle && happens(spread):
				states[i] = aboutToForward
			case (state == aboutToAsk || state == aboutToForward) && happens(1):
				states[i]++
			case (state == waiting || state == relaying) && happens(around[i][having]/neighbours):
				states[i] = having
			}
		}
	}
	return out
}

func (l *lab) modelAgainstSimulation() {
	var charts []report.Chart
	for _, c := range []fluidCase{{3, false, 0.1, 0.001}, {4, false, 0.05, 0.01}, {5, true, 0.05, 0.001}, {6, true, 0.05, 0.01}} {
		courses := each(l, fmt.Sprint("Figure ", c.figure), l.seeds(20), func(i int) (both [2]course) {
			r := must(replay.Load(l.ctx, c.scenario(uint64(i+1))))
			l.runOne(r, replay.Policy{Name: "probe", Build: func(ndncache.Node) (ndncache.Policy, error) {
				return ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.LRU(), Coordinator: &probe{course: &both[0]}}, nil
			}}, uint64(i+1))
			both[1] = c.transitions(r, rand.New(rand.NewPCG(uint64(i), 2)))
			return both
		})
		model, chart := c.model(), report.Chart{File: fmt.Sprint("figure-", c.figure), X: fmt.Sprint("seconds, Figure ", c.figure), Y: "share waiting"}
		line := func(label string, at func(t int) float64) {
			s := report.Series{Label: label}
			for t := range model {
				s.Points = append(s.Points, report.Point{X: float64(t), Y: at(t)})
			}
			chart.Series = append(chart.Series, s)
		}
		line("fluid model", func(t int) float64 { return model[t].waiting })
		for kind, name := range []string{"a packet replay", "its own transitions on real contacts"} {
			gaps := stats.Each(courses, func(both *[2]course) float64 { return both[kind].gap(&model) })
			l.claim(below(fmt.Sprintf("Figure %d, 2,000 nodes: widest gap in B or X + Y between the model and %s", c.figure, name), "small", gaps, plain, 0.1))
			line(name, func(t int) float64 {
				return mean(stats.Each(courses, func(both *[2]course) float64 { return both[kind][t].waiting }))
			})
		}
		charts = append(charts, chart)
	}
	l.chart("The fluid model against 2,000 nodes", charts...)
}
