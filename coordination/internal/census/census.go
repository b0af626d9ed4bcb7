// Package census is the slotted protocol under ς*-OCP and GrIMS: nodes report
// their state to stations, which pass it to one of their number that plans the next slot.
package census

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Planner runs on the leading station, shortly before a slot starts.
type Planner interface {
	Plan(now ndncache.Time, slot uint64, reports []Report, out ndncache.Sender)
}

// The steps before each slot, as shares of its length before its start. First
// the stations make themselves known, and each takes the lowest ID that it has
// heard for the leader. So a leader that goes down costs one slot at most.
const (
	announceAt  = 0.2
	reportFrom  = 0.18
	reportUntil = 0.1
	planAt      = 0.05
)

// A step is one of those things to do, in their order.
type step int

const (
	announceStep step = iota
	reportStep
	planStep
	stepCount
)

const mostReports = 1 << 16

// A Census is one node's part in the protocol.
type Census struct {
	tracker
	node    ndncache.Node
	length  time.Duration
	planner Planner
	rand    *rand.Rand

	coming   uint64  // the slot being prepared
	next     step    // the next thing to do for it
	reportAt float64 // drawn for each slot, so that reports do not all come at once
	leader   ndncache.NodeID
	reports  map[ndncache.NodeID]Report
	message  control.Writer
}

// New returns the census of a node, with slots of the given length.
func New(node ndncache.Node, length time.Duration, planner Planner) *Census {
	return &Census{
		tracker: newTracker(node),
		node:    node,
		length:  length,
		planner: planner,
		rand:    node.Rand("census"),
		leader:  node.ID,
	}
}

// Slot returns the number of the slot that a time is in, and how far into it the time is.
func (c *Census) Slot(now ndncache.Time) (uint64, time.Duration) {
	number, start := control.SlotOf(now, c.length)
	return number, now.Sub(start)
}

// Current reports whether a message about a slot is still of use.
func (c *Census) Current(now ndncache.Time, slot uint64) bool {
	present, _ := c.Slot(now)
	return slot == present || slot == present+1
}

// FromLeader reports whether this is a station, and the sender its leader.
func (c *Census) FromLeader(from ndncache.NodeID) bool { return c.node.Station && from == c.leader }

// prepare starts afresh if a new slot has begun.
func (c *Census) prepare(now ndncache.Time) {
	present, _ := c.Slot(now)
	if c.coming == present+1 {
		return
	}
	c.coming = present + 1
	c.next = announceStep
	c.leader = c.node.ID
	c.reports = nil
	c.reportAt = reportUntil + (reportFrom-reportUntil)*c.rand.Float64()
}

// Tick does the steps that are due.
func (c *Census) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	c.prepare(now)
	_, into := c.Slot(now)
	comingStarts := now.Add(c.length - into)

	ahead := [stepCount]float64{announceStep: announceAt, reportStep: c.reportAt, planStep: planAt}
	for ; c.next < stepCount; c.next++ {
		lead := time.Duration(ahead[c.next] * float64(c.length))
		due := comingStarts.Add(-lead)
		if now < due {
			return due
		}
		switch c.next {
		case announceStep:
			c.announce(out)
		case reportStep:
			c.sendReport(now, out)
		case planStep:
			c.plan(now, out)
		}
	}
	return comingStarts
}

// announce makes a station known to the others.
func (c *Census) announce(out ndncache.Sender) {
	if c.node.Station {
		c.send(out, ndncache.AllStations, c.newMessage(control.StationAlive))
	}
}

// sendReport is for the nodes that store or ask.
func (c *Census) sendReport(now ndncache.Time, out ndncache.Sender) {
	takesPart := c.node.Capacity > 0 || c.node.Consumer
	if !takesPart {
		return
	}

	report := c.takeReport(now)
	if c.node.Station {
		report.Node = c.node.ID
		report.Station = c.node.ID
		c.pool(report, out)
		return
	}
	w := c.newMessage(control.Report)
	c.send(out, ndncache.NearestStation, report.write(w))
}

// plan hands the pooled reports to the planner, in the order of their nodes.
func (c *Census) plan(now ndncache.Time, out ndncache.Sender) {
	if len(c.reports) == 0 {
		return
	}
	byNode := func(a, b Report) int { return cmp.Compare(a.Node, b.Node) }
	reports := slices.SortedFunc(maps.Values(c.reports), byNode)
	c.planner.Plan(now, c.coming, reports, out)
}

// pool keeps a report if this station leads, and otherwise passes it on.
func (c *Census) pool(report Report, out ndncache.Sender) {
	leads := c.leader == c.node.ID
	heardHere := report.Station == c.node.ID
	if heardHere && !leads {
		w := c.newMessage(control.RelayedReport)
		w = w.Uint(uint64(report.Node))
		c.send(out, c.leader, report.write(w))
		return
	}

	if c.reports == nil {
		c.reports = map[ndncache.NodeID]Report{}
	}
	if len(c.reports) < mostReports {
		c.reports[report.Node] = report // so a repeated one counts once
	}
}

// newMessage starts a message about the coming slot.
func (c *Census) newMessage(kind control.Kind) control.Writer {
	return control.NewWriter(c.message, kind).Uint(c.coming)
}

// send keeps the message's space for the next one.
func (c *Census) send(out ndncache.Sender, to ndncache.NodeID, message control.Writer) {
	c.message = message
	out.Send(to, message)
}

// Receive takes the census's own messages, and refuses all others.
func (c *Census) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	kind := control.KindOf(message)
	r := control.NewReader(message, kind)
	slot := r.Uint(math.MaxUint64)
	var report Report
	switch kind {
	case control.Report:
		report = Report{Node: from, Station: c.node.ID}
		report.read(&r)
	case control.RelayedReport:
		report = Report{Node: r.Node(), Station: from}
		report.read(&r)
	default:
		r.Require(kind == control.StationAlive)
	}
	if err := r.End(); err != nil {
		return err
	}

	c.prepare(now)
	if !c.node.Station || slot != c.coming {
		return nil
	}
	if kind == control.StationAlive {
		c.leader = min(c.leader, from)
	} else {
		c.pool(report, out)
	}
	return nil
}
