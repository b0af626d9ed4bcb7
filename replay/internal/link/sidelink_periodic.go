package link

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// usualPeriod is that around which the rules for reservations are made.
const usualPeriod = 100 * time.Millisecond

// A grant is a node's semi-persistent reservation: the same resources in every period, for some periods.
type grant struct {
	period time.Duration
	size   int32
	// resources are those of the next packet and of its repeats, and left counts the packets that may still use them.
	resources []resource
	left      int
}

// SendPeriodic sends a packet in the resources that its sender has reserved, or picks new ones.
// What cannot be reserved for is sent as any packet is.
func (m *sidelink) SendPeriodic(now ndncache.Time, p Packet, period time.Duration) bool {
	const shortestPeriod, longestPeriod = 10 * time.Millisecond, time.Second
	if period < shortestPeriod || period > longestPeriod || p.Size > m.largestPayload() {
		return m.Send(now, p)
	}
	handle, isAccepted := m.accept(p)
	if !isAccepted {
		return false
	}
	number, b := m.newBlock(handle)

	g := m.grantOf(p, period)
	w := wish{
		subchannels: b.subchannels,
		from:        m.earliestSlot(now),
		slots:       m.slotsIn(min(period, usualPeriod)),
		period:      m.slotsIn(period),
	}
	// The slots drift against a period that is not a whole number of them, and run out while a node is absent.
	if g.left == 0 || !w.includes(g.resources[0].slot) {
		m.reselect(p.From, g, w)
	}
	b.plan = append(b.plan, g.resources...)

	g.left--
	if g.left == 0 && m.Rand.Float64() < m.keep {
		g.left = m.drawPeriods(period)
	}
	if g.left > 0 {
		b.period = w.period
	}
	for i := range g.resources {
		g.resources[i].slot += w.period
	}
	m.schedule(number)
	return true
}

func (m *sidelink) grantOf(p Packet, period time.Duration) *grant {
	isForIt := func(g grant) bool { return g.period == period && g.size == p.Size }
	return findOrAdd(&m.vehicles[p.From].grants, isForIt, grant{period: period, size: p.Size})
}

// reselect gives a grant new resources. The old ones' slots are ruled out, as are those of
// any grant: the node was sending in them, and so does not know who else has reserved them.
func (m *sidelink) reselect(node int32, g *grant, w wish) {
	picked := []resource{m.pick(node, w)}
	for range m.repeats {
		before := picked[len(picked)-1]
		next := m.wishAfter(before, before.slot+1)
		next.period = w.period
		picked = append(picked, m.pick(node, next))
	}
	g.resources = picked
	g.left = m.drawPeriods(g.period)
}

// drawPeriods draws the reselection counter: 5 to 15 periods, and more of short ones, so that it lasts about a second.
func (m *sidelink) drawPeriods(period time.Duration) int {
	const fewest, most, shortestScaled = 5, 15, 20 * time.Millisecond
	scale := max(1, int(usualPeriod/max(period, shortestScaled)))
	return fewest*scale + m.Rand.IntN((most-fewest)*scale+1)
}
