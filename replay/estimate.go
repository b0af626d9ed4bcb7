package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"
	"unsafe"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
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

// These are what a store and its policy take for each entry, at least and at most.
const leastEntryBytes, mostEntryBytes memory.Bytes = 150, 400

func (l *loader) contentCosts() footprint {
	const (
		// A name has the class's in it.
		unnamed = memory.Bytes(unsafe.Sizeof(workload.Content{})) + 20
		// A run notes each content's rank, and one whose policy fetches finds contents by name.
		rankBytes, indexBytes memory.Bytes = 4, 45
	)
	var costs footprint
	var numbered float64
	for i, c := range l.Contents {
		contents := c.expected(l.span)
		numbered += contents
		class := cost{
			what:    count(contents) + " contents",
			remedy:  "lower their count",
			path:    keyPath("contents", i, "count"),
			shared:  (unnamed + memory.Bytes(len(c.Name))).Times(contents),
			perRun:  rankBytes.Times(contents),
			mayGrow: indexBytes.Times(contents),
		}
		if c.keeping() != workload.Durable {
			class.perRun += leastEntryBytes.Times(min(contents*float64(c.Copies), l.storeEntries()))
		}
		costs = append(costs, class, l.dealingCost(i))
	}

	// Those of logs and of cells are known only once they have been added.
	named := max(0, float64(len(l.world.Catalogue.Contents))-numbered)
	return append(costs, cost{
		what:   count(named) + " contents that the requests name",
		remedy: "use larger segments or cells, or a shorter window",
		path:   tablePath("requests", 0),
		shared: unnamed.Times(named),
		perRun: rankBytes.Times(named),
	})
}

// dealingCost is that of one round of dealing contents to producers by their shares.
func (l *loader) dealingCost(class int) cost {
	const kept, whileListed, setBytes memory.Bytes = 8, 20, 24
	c := &l.Contents[class]
	var turns float64
	if hasNodes := len(l.members) > 0; hasNodes && len(c.Shares) == len(c.Producers) {
		for i, name := range c.Producers {
			nodes, _ := l.nodesCalled("producers", name) // a wrong name is reported when the contents are added
			turns += float64(c.Shares[i]) * float64(len(nodes))
		}
	}
	return cost{
		what:    fmt.Sprintf("a round of %s turns in dealing contents", count(turns)),
		remedy:  "lower the shares",
		path:    keyPath("contents", class, "shares"),
		shared:  kept.Times(turns) + setBytes.Times(turns/float64(c.Copies)),
		loading: whileListed.Times(turns),
	}
}

// expected is the number of Data packets in a replay of some length. Those of cells are not known beforehand.
func (c *Contents) expected(span geo.Seconds) float64 {
	if c.Cells != "" {
		return 0
	}
	return float64(c.Count) * c.chunksEach() * c.versionsEach(span) * c.segmentsEach()
}

func (c *Contents) chunksEach() float64 {
	if video := c.video(); video != nil {
		return float64(video.FewestChunks+video.MostChunks) / 2
	}
	return 1
}

func (c *Contents) versionsEach(span geo.Seconds) float64 {
	if c.VersionEvery == 0 {
		return 1
	}
	return 1 + *c.VersionShare*max(0, float64(span)-c.Release.Seconds())/c.VersionEvery.Seconds()
}

func (c *Contents) segmentsEach() float64 {
	return math.Ceil(float64(c.usualSize()) / float64(c.packetSize()))
}

func (c *Contents) usualSize() int {
	if c.SizeLaw == "fixed" {
		return c.Size
	}
	return min(c.Size, c.MaxSize)
}

func (c *Contents) packetSize() int { return min(c.usualSize(), cmp.Or(c.Segment, c.Size)) }

// storeEntries is the most that all the stores could hold.
func (l *loader) storeEntries() (entries float64) {
	for i := range l.Groups {
		entries += float64(l.sizeOf(i)) * l.entriesEach(i)
	}
	return entries
}

// entriesEach is the most that one store of a group could hold.
func (l *loader) entriesEach(group int) float64 {
	g := &l.Groups[group]
	var contents, fitting float64
	for _, c := range l.Contents {
		contents += c.expected(l.span)
		fitting = max(fitting, float64(g.Store), float64(g.StoreBytes/c.packetSize()))
	}
	contents = max(contents, float64(len(l.world.Catalogue.Contents))) // a log brings its own
	return min(contents, fitting)
}
