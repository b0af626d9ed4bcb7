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

const mostReports = 1 << 16

// A Census is one node's part in the protocol.
type Census struct {
	tracker
	node    ndncache.Node
	length  time.Duration
	planner Planner
	rand    *rand.Rand

	// coming is the slot being prepared, and step the next thing to do for it.
	coming   uint64
	step     int
	reportAt float64
	leader   ndncache.NodeID
	reports  map[ndncache.NodeID]Report
	message  control.Writer
}

// New returns the census of a node, with slots of the given length.
func New(node ndncache.Node, length time.Duration, planner Planner) *Census {
	return &Census{tracker: newTracker(node), node: node, length: length, planner: planner, rand: node.Rand("census"), leader: node.ID}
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

func (c *Census) prepare(now ndncache.Time) {
	if present, _ := c.Slot(now); c.coming != present+1 {
		c.coming, c.step, c.leader, c.reports = present+1, 0, c.node.ID, nil
		c.reportAt = reportUntil + (reportFrom-reportUntil)*c.rand.Float64()
	}
}

// Tick does the steps that are due.
func (c *Census) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	c.prepare(now)
	_, into := c.Slot(now)
	start := now.Add(c.length - into)
	before := func(share float64) ndncache.Time { return start.Add(-time.Duration(share * float64(c.length))) }
	for steps := [...]float64{announceAt, c.reportAt, planAt}; c.step < len(steps); c.step++ {
		switch at := before(steps[c.step]); {
		case now < at:
			return at
		case c.step == 0 && c.node.Station:
			c.send(out, ndncache.AllStations, control.NewWriter(c.message, control.StationAlive).Uint(c.coming))
		case c.step == 1 && (c.node.Capacity > 0 || c.node.Consumer):
			c.sendReport(now, out)
		case c.step == 2 && len(c.reports) > 0:
			c.planner.Plan(now, c.coming, slices.SortedFunc(maps.Values(c.reports), func(a, b Report) int { return cmp.Compare(a.Node, b.Node) }), out)
		}
	}
	return start
}

func (c *Census) send(out ndncache.Sender, to ndncache.NodeID, message control.Writer) {
	c.message = message
	out.Send(to, message)
}

func (c *Census) sendReport(now ndncache.Time, out ndncache.Sender) {
	if report := c.report(now); c.node.Station {
		report.Node, report.Station = c.node.ID, c.node.ID
		c.pool(report, out)
	} else {
		c.send(out, ndncache.NearestStation, report.write(control.NewWriter(c.message, control.Report).Uint(c.coming)))
	}
}

// pool keeps a report if this station leads, and otherwise passes it on.
func (c *Census) pool(report Report, out ndncache.Sender) {
	switch {
	case c.leader != c.node.ID && report.Station == c.node.ID:
		c.send(out, c.leader, report.write(control.NewWriter(c.message, control.RelayedReport).Uint(c.coming).Uint(uint64(report.Node))))
	case c.reports == nil:
		c.reports = map[ndncache.NodeID]Report{report.Node: report}
	case len(c.reports) < mostReports:
		c.reports[report.Node] = report // so a repeated one counts once
	}
}

// Receive takes the census's own messages, and refuses all others.
func (c *Census) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	kind := control.KindOf(message)
	r := control.NewReader(message, kind)
	slot, report := r.Uint(math.MaxUint64), Report{Node: from, Station: c.node.ID}
	if kind == control.RelayedReport {
		report.Node, report.Station = r.Node(), from
	}
	if kind != control.StationAlive && r.Require(kind == control.Report || kind == control.RelayedReport) {
		report.read(&r)
	}
	if err := r.End(); err != nil {
		return err
	}
	switch c.prepare(now); {
	case !c.node.Station || slot != c.coming:
	case kind == control.StationAlive:
		c.leader = min(c.leader, from)
	default:
		c.pool(report, out)
	}
	return nil
}
