package studies

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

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
	fluidNodes   = 2000
	fluidSide    = 6000
	fluidRange   = 150
	fluidSeconds = 30
	// oneNode is one node's share of them all.
	oneNode = 1.0 / fluidNodes
)

// A fluidCase is one of the paper's Figures 3 to 6: one chunk, which every node caches.
type fluidCase struct {
	figure  int
	unicast bool
	// beta is the request rate of an idle node, and start the share of nodes that begin with the chunk.
	beta  float64
	start float64
}

var fluidCases = []fluidCase{
	{figure: 3, beta: 0.1, start: 0.001},
	{figure: 4, beta: 0.05, start: 0.01},
	{figure: 5, beta: 0.05, start: 0.001, unicast: true},
	{figure: 6, beta: 0.05, start: 0.01, unicast: true},
}

func (o *ocpLab) modelAgainstSimulation() {
	var charts []report.Chart
	for _, c := range fluidCases {
		model := c.model()
		packets, transitions := o.simulate(c)

		chart := report.Chart{
			File: fmt.Sprint("figure-", c.figure),
			X:    fmt.Sprint("seconds, Figure ", c.figure),
			Y:    "share waiting",
		}
		chart.Series = append(chart.Series, waitingLine("fluid model", []course{model}))
		for _, s := range []simulation{packets, transitions} {
			o.modelIsClose(c.figure, &model, s)
			chart.Series = append(chart.Series, waitingLine(s.name, s.courses))
		}
		charts = append(charts, chart)
	}
	o.chart("The fluid model against 2,000 nodes", charts...)
}

// A simulation is one way of playing a case, and its course under each seed.
type simulation struct {
	name    string
	courses []course
}

func (o *ocpLab) simulate(c fluidCase) (packets, transitions simulation) {
	type outcome struct{ packets, transitions course }
	outcomes := each(o.lab, fmt.Sprint("Figure ", c.figure), o.seeds(20), func(i int) outcome {
		loaded := o.load(c.scenario(seedAt(i)))
		random := rand.New(rand.NewPCG(uint64(i), transitionStream))
		return outcome{
			packets:     o.replayPackets(loaded, seedAt(i)),
			transitions: c.playTransitions(loaded, random),
		}
	})

	packets.name = "a packet replay"
	transitions.name = "its own transitions on real contacts"
	for _, played := range outcomes {
		packets.courses = append(packets.courses, played.packets)
		transitions.courses = append(transitions.courses, played.transitions)
	}
	return packets, transitions
}

func (o *ocpLab) modelIsClose(figureNumber int, model *course, s simulation) {
	const smallGap = 0.1
	claim := fmt.Sprintf("Figure %d, 2,000 nodes: widest gap in B or X + Y between the model and %s",
		figureNumber, s.name)
	gaps := stats.Each(s.courses, model.widestGap)
	o.claim(below(claim, "small", given(gaps), plain, smallGap))
}

// A course holds the shares that wait for the chunk (B) and that have it (X + Y), at each whole second.
type course [fluidSeconds + 1]struct{ waiting, having float64 }

func (c *course) widestGap(other *course) float64 {
	widest := 0.0
	for second := range c {
		inWaiting := math.Abs(c[second].waiting - other[second].waiting)
		inHaving := math.Abs(c[second].having - other[second].having)
		widest = max(widest, inWaiting, inHaving)
	}
	return widest
}

// waitingLine draws the mean over some courses of the share that waits.
func waitingLine(label string, courses []course) report.Series {
	line := report.Series{Label: label}
	for second := range fluidSeconds + 1 {
		waiting := stats.Each(courses, func(c *course) float64 { return c[second].waiting })
		line.Points = append(line.Points, report.Point{X: float64(second), Y: mean(waiting)})
	}
	return line
}

// model returns the course that the paper's equations give.
func (c fluidCase) model() course {
	chunk := ocp.Chunk{
		Start:  ocp.Shares{A: 1 - c.start, Y: c.start},
		Beta:   c.beta,
		Spread: 1,
	}
	if !c.unicast {
		chunk.Spread = estimators.WaypointNeighbours(fluidNodes, fluidSide, fluidRange)
	}

	var model course
	for second, shares := range must(chunk.Trajectory(ocp.Constant(1), fluidSeconds)) {
		model[second].waiting = shares.B
		model[second].having = shares.X + shares.Y
	}
	return model
}

func (c fluidCase) holders() int { return int(math.Round(c.start * fluidNodes)) }

// scenario has the usual forwarding. As in the model, a waiting consumer tries once a second.
func (c fluidCase) scenario(seed uint64) replay.Scenario {
	const duration = (fluidSeconds + 1) * time.Second
	strategy := "multicast"
	if c.unicast {
		strategy = "random"
	}
	chunk := replay.Contents{
		Count:     1,
		Size:      500_000,
		Producers: []string{"holders"},
		Copies:    c.holders(),
		Kept:      "store",
	}
	return replay.Scenario{
		Duration: duration,
		Radios:   []replay.Radio{{Name: "d2d", Standard: "5g-d2d", Range: fluidRange}},
		Groups: []replay.Group{
			fluidGroup("holders", c.holders(), seed),
			fluidGroup("others", fluidNodes-c.holders(), seed),
		},
		Contents:   []replay.Contents{chunk},
		Requests:   []replay.Requests{{Rate: c.beta, Lifetime: duration, Retry: time.Second}},
		Forwarding: replay.Forwarding{Strategy: strategy},
	}
}

func fluidGroup(name string, nodes int, seed uint64) replay.Group {
	return replay.Group{
		Name:     name,
		Generate: &geo.Mobility{Nodes: nodes, Side: fluidSide, MinSpeed: 10, MaxSpeed: 40, Seed: seed},
		Radios:   []string{"d2d"},
		Store:    1,
		Roles:    []string{"consumer"},
	}
}

// replayPackets returns the course of a real replay, with a probe at each node.
func (o *ocpLab) replayPackets(r *replay.Replay, seed uint64) course {
	var measured course
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{
			Admitter:    admission.LCE(),
			Evictor:     replacement.LRU(),
			Coordinator: &probe{course: &measured},
		}, nil
	}
	o.runOne(r, replay.Policy{Name: "probe", Build: build}, seed)
	return measured
}

// A probe adds its node's state to a course each second.
type probe struct {
	course     *course
	asked, has bool
}

func (p *probe) Observe(e ndncache.Event) {
	switch {
	case e.Kind == ndncache.Miss && e.Interest.Hops == 0:
		p.asked = true
	case e.Kind == ndncache.Inserted:
		p.has = true
	}
}

func (p *probe) Receive(ndncache.Time, ndncache.NodeID, []byte, ndncache.Sender) error { return nil }

func (p *probe) Tick(now ndncache.Time, _ ndncache.Sender) ndncache.Time {
	shares := &p.course[int(now.Seconds())]
	switch {
	case p.has:
		shares.having += oneNode
	case p.asked:
		shares.waiting += oneNode
	}
	return now.Add(time.Second)
}
