package replay

import (
	"fmt"
	"slices"
	"time"
	"unsafe"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// The sizes here that are not those of a type were measured, and TestEstimatesFollowTheHeap keeps them true.

// estimate goes by the world as far as that is built, and for the rest by the settings.
func (l *loader) estimate() (footprint, error) {
	tracks, err := l.trackCosts()
	if err != nil {
		return nil, err
	}
	return slices.Concat(
		tracks, l.nodeCosts(), l.buildingCosts(), l.contactCosts, l.wireCosts(), l.contentCosts(), l.trafficCosts(),
	), nil
}

func count[T int | float64](n T) string { return text.Count(int64(n)) }

func (l *loader) length() time.Duration { return time.Duration(event.TimeAt(l.span)) }

// isLong reports whether the duration is a likelier mistake than any other setting.
func (l *loader) isLong() bool { return l.length() > 24*time.Hour }

// blameLength puts the duration before another setting, or after it.
func (l *loader) blameLength(c cost, path, remedy string) cost {
	if l.isLong() {
		c.path = "duration"
		c.remedy = "shorten the duration, or " + remedy
	} else {
		c.path = path
		c.remedy = remedy + ", or shorten the duration"
	}
	return c
}

func (l *loader) trackCosts() (footprint, error) {
	const waypointBytes = memory.Bytes(unsafe.Sizeof(geo.Waypoint{}))
	var costs footprint
	for i, g := range l.Groups {
		waypoints, err := l.waypointsOf(i)
		if err != nil {
			return nil, err
		}
		c := cost{
			what:   fmt.Sprintf("the tracks of %.60q over %v", g.Name, l.length()),
			shared: waypointBytes.Times(waypoints),
		}
		costs = append(costs, l.blameLength(c, l.sizePath(i), "use fewer nodes"))
	}
	return costs, nil
}

// waypointsOf counts those of a group. Those of a trace count only once the group has picked from it.
func (l *loader) waypointsOf(group int) (waypoints float64, err error) {
	if group < len(l.members) {
		for _, node := range l.members[group] {
			waypoints += float64(waypointsIn(l.world.Nodes[node].Track))
		}
		return waypoints, nil
	}
	if l.Groups[group].Generate == nil {
		return 0, nil
	}
	waypoints, err = l.mobilityOf(group).Waypoints()
	return waypoints, within(keyPath("groups", group, "generate"), err)
}

func waypointsIn(t geo.Track) (waypoints int) {
	for _, path := range t.Paths {
		waypoints += len(path)
	}
	return waypoints
}

// sizePath returns the setting that gives a group its size.
func (l *loader) sizePath(group int) string {
	switch g := &l.Groups[group]; {
	case g.Generate != nil:
		return keyPath("groups", group, "generate.nodes")
	case g.Count > 0:
		return keyPath("groups", group, "count")
	}
	return keyPath("groups", group, "pick")
}

// sizeOf is 0 for a group that is not built and whose settings do not plainly give its size.
func (l *loader) sizeOf(group int) int {
	switch g := &l.Groups[group]; {
	case group < len(l.members):
		return len(l.members[group])
	case g.Pick > 0 || g.Part != "":
		return 0
	case g.Generate != nil:
		return g.Generate.Nodes
	default:
		return g.Count
	}
}

func (l *loader) nodeCosts() footprint {
	const (
		inWorld = memory.Bytes(unsafe.Sizeof(engine.Node{})) + 200 // with its name and its track's own
		// A forwarder and its policy start small. Their tables grow with the first packets.
		idle, asking, busy memory.Bytes = 1800, 4000, 11_000
	)
	var costs footprint
	for i, g := range l.Groups {
		nodes := float64(l.sizeOf(i))
		least := idle
		if l.allAsk(i) {
			least = asking
		}
		costs = append(costs, cost{
			what:    fmt.Sprintf("the %s nodes of %.60q", count(nodes), g.Name),
			remedy:  "use fewer nodes",
			path:    l.sizePath(i),
			shared:  inWorld.Times(nodes),
			loading: inWorld.Times(nodes),
			perRun:  least.Times(nodes),
			mayGrow: (busy - least).Times(nodes),
		})
	}
	return costs
}

// allAsk reports whether the settings have nearly every node of a group make requests.
func (l *loader) allAsk(group int) bool {
	const severalRequests = 3
	g := &l.Groups[group]
	return slices.ContainsFunc(l.Requests, func(r Requests) bool {
		isAsked := slices.Contains(r.Consumers, g.Name) || len(r.Consumers) == 0 && g.hasRole(roleConsumer)
		return isAsked && r.Log == "" && r.Rate*float64(l.span) >= severalRequests
	})
}

func (l *loader) buildingCosts() footprint {
	if l.city == nil {
		return nil
	}
	return footprint{{
		what:   count(l.city.Len()) + " buildings",
		remedy: "use those of a smaller area",
		path:   "buildings",
		shared: l.city.Bytes(),
	}}
}

// contactCost takes the number of a radio's contacts, and how many go on at once.
func (l *loader) contactCost(radio int, tally contactTally) cost {
	const (
		asFound    = memory.Bytes(unsafe.Sizeof(geo.Contact{}))
		atBothEnds = 2 * memory.Bytes(unsafe.Sizeof(link.Contact{}))
		// A node has a list of its neighbours, and remembers the Interests that they send.
		perNeighbour memory.Bytes = 45
	)
	c := cost{
		what:   fmt.Sprintf("about %s contacts", count(toTwoFigures(tally.contacts))),
		shared: atBothEnds.Times(tally.contacts),
		// They are in one list while they are indexed. The batches that it was joined from leave gaps, and half are reused.
		loading: 1.5 * asFound.Times(tally.contacts),
		mayGrow: 2 * perNeighbour.Times(tally.atOnce),
	}
	if l.Radios[radio].hasChannel() {
		return l.blameLength(c, keyPath("radios", radio, "channel"), "use a lower power_dbm or fewer nodes")
	}
	return l.blameLength(c, keyPath("radios", radio, "range"), "use a smaller range or fewer nodes")
}

func (l *loader) wireCosts() footprint {
	const inWorld, inRun memory.Bytes = 70, 230
	wires := float64(len(l.world.Wires))
	return footprint{{
		what:   count(wires) + " wires",
		remedy: "use a pattern with fewer, or fewer nodes",
		path:   keyPath("wires", 0, "pattern"),
		shared: inWorld.Times(wires),
		perRun: inRun.Times(wires),
	}}
}
