package replay

import (
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A volume is how much one table of requests is expected to ask.
type volume struct {
	consumers, producers []int32
	class                *Contents
	requests             float64
	// logged is set if they are read from a log, and listed if they are known beforehand in any way.
	logged, listed bool
}

// measureTraffic notes the volume of each table of requests, before any of their contents are made.
func (l *loader) measureTraffic() error {
	for i := range l.Requests {
		v := l.volumeOf(i)
		l.volumes = append(l.volumes, v)
		l.requests = append(l.requests, v.requests)
	}
	return nil
}

// volumeOf takes a wrong name for one that names nothing. It is reported when its table is added.
func (l *loader) volumeOf(demand int) volume {
	r := &l.Requests[demand]
	v := volume{class: &Contents{Count: 1, Size: 1, MaxSize: 1}}
	if class, err := lookUp("contents", "contents", r.Contents, l.classNames()); err == nil {
		v.class = &l.Contents[class]
	}
	v.consumers, _ = l.nodesIn("consumers", r.Consumers, roleConsumer)
	v.producers, _ = l.nodesIn("producers", v.class.Producers, v.class.producerRole())

	switch {
	case demand < len(l.logs) && l.logs[demand] != nil:
		v.requests = float64(len(l.logs[demand].Requests))
		v.logged = true
		v.listed = true
	case v.class.Cells != "":
		v.requests = l.cellsEntered(v.consumers, l.gridOf(v.class))
		v.listed = true
	case r.asksOnce():
		v.requests = float64(len(v.consumers)) * float64(v.class.Count) * v.class.versionsEach(l.span)
		v.listed = true
	case v.class.video() != nil:
		watching := v.class.chunksEach() * v.class.ChunkTime.Seconds()
		shareWatching := watching / (watching + r.Pause.Seconds()/2)
		v.requests = shareWatching * l.secondsPresent(v.consumers) / v.class.ChunkTime.Seconds()
	default:
		v.requests = l.secondsPresent(v.consumers) * r.Rate
	}
	return v
}

// cellsEntered is rough: one for each path, and one for each width of a cell that is driven.
func (l *loader) cellsEntered(nodes []int32, grid *workload.Grid) (cells float64) {
	for _, node := range nodes {
		track := l.world.Nodes[node].Track
		cells += float64(len(track.Paths)) + float64(track.Length()/grid.Width())
	}
	return cells
}

func (l *loader) secondsPresent(nodes []int32) (seconds float64) {
	for _, node := range nodes {
		if track := l.world.Nodes[node].Track; hasPosition(track) {
			seconds += float64(timePresent(track))
		} else {
			seconds += float64(l.span)
		}
	}
	return seconds
}

// allRequests is how many a run is expected to make.
func (r *Replay) allRequests() (sum float64) {
	for _, requests := range r.requests {
		sum += requests
	}
	return sum
}

func (l *loader) trafficCosts() footprint {
	const copiesPerRequest = 3 // at the consumer, and on the way to it
	var packets float64
	for _, v := range l.volumes {
		packets += v.requests * v.class.segmentsEach()
	}
	entries := min(l.storeEntries(), copiesPerRequest*packets)
	costs := footprint{{mayGrow: mostEntryBytes.Times(entries)}}
	for i, v := range l.volumes {
		costs = append(costs, l.drawingCost(i, v), l.waitingCost(i, v))
	}
	return costs
}

// drawingCost is that of the tables from which requests come.
func (l *loader) drawingCost(demand int, v volume) cost {
	const rowBytes = memory.Bytes(unsafe.Sizeof(workload.Request{}))
	if v.logged {
		return cost{
			what:   fmt.Sprintf("a log of %s requests", count(v.requests)),
			remedy: "narrow the window with from and to",
			path:   keyPath("requests", demand, "log"),
			shared: rowBytes.Times(v.requests),
		}
	}

	if v.listed {
		return cost{
			what:   fmt.Sprintf("a list of about %s requests", count(toTwoFigures(v.requests))),
			remedy: "use fewer contents, versions or cells, or fewer consumers",
			path:   keyPath("requests", demand, "contents"),
			shared: rowBytes.Times(v.requests),
		}
	}

	const (
		chanceBytes, rankingBytes, favouriteBytes, consumerBytes memory.Bytes = 16, 4, 20, 200
	)
	items := float64(v.class.Count)
	consumers := float64(len(v.consumers))
	favourites := consumers * min(items, float64(l.Requests[demand].Favourites))
	c := cost{
		what:   fmt.Sprintf("the popularity of %s contents", count(items)),
		remedy: "lower their count",
		path:   keyPath("requests", demand, "contents"),
		shared: chanceBytes.Times(items),
		perRun: rankingBytes.Times(items) + consumerBytes.Times(consumers) + favouriteBytes.Times(favourites),
	}
	if favourites > items {
		c.what = count(favourites) + " favourites"
		c.remedy = "lower favourites"
		c.path = keyPath("requests", demand, "favourites")
	}
	return c
}

// waitingCost is that of the requests within their lifetime. By Little's law, they are the rate times that.
func (l *loader) waitingCost(demand int, v volume) cost {
	const (
		// A request that leaves its node has a timer for all its lifetime.
		timerBytes = memory.Bytes(unsafe.Sizeof(event.Event{}))
		// Until it is satisfied it also has a record of its own, and one in the PIT.
		openBytes memory.Bytes = 200
		// One for an object has a record of each segment.
		segmentBytes memory.Bytes = 16
	)
	r := &l.Requests[demand]
	waiting := v.requests * min(1, r.Lifetime.Seconds()/float64(l.span))
	leaving := waiting * l.leastMissRatio(r, v)
	c := cost{
		what:    fmt.Sprintf("about %s requests within their lifetime", count(toTwoFigures(waiting))),
		remedy:  "lower rate or lifetime",
		path:    keyPath("requests", demand, "rate"),
		perRun:  timerBytes.Times(leaving),
		mayGrow: timerBytes.Times(waiting-leaving) + openBytes.Times(waiting),
	}
	if v.class.Segment == 0 {
		return c
	}
	records := segmentBytes.Times(waiting * v.class.segmentsEach())
	if r.asksOnce() {
		c.what = fmt.Sprintf("%s requests for %s segments each", count(waiting), count(v.class.segmentsEach()))
		c.remedy = "use larger segments, smaller objects or fewer consumers"
		c.path = keyPath("requests", demand, "contents")
		c.perRun += records.Times(1 / v.class.versionsEach(l.span))
	} else {
		c.mayGrow += records
	}
	return c
}

// leastMissRatio is the share of requests that a consumer cannot answer, even if it holds the most popular contents.
func (l *loader) leastMissRatio(r *Requests, v volume) float64 {
	isProducer := func(node int32) bool {
		_, found := slices.BinarySearch(v.producers, node)
		return found
	}
	if v.listed || r.Favourites > 0 {
		return 0
	}

	items := float64(v.class.Count)
	var held float64
	for _, node := range v.consumers {
		entries := l.entriesEach(l.world.Nodes[node].Group)
		if isProducer(node) {
			entries += math.Ceil(items * float64(v.class.Copies) / float64(len(v.producers)))
		}
		held = max(held, entries)
	}
	return 1 - r.weightOfTop(min(held, items))/r.weightOfTop(items)
}

// weightOfTop is the popularity of the first ranks, with an integral in place of the sum.
func (r *Requests) weightOfTop(ranks float64) float64 {
	growth := math.Log1p(ranks / (r.Shift + 0.5))
	power := 1 - *r.Zipf
	if power == 0 {
		return growth
	}
	return math.Expm1(power*growth) / power
}
