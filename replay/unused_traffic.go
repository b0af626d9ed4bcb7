package replay

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// classAskedBy returns the index of the contents of a table of requests.
func (l *loader) classAskedBy(r *Requests) int {
	class, _ := lookUp("contents", "contents", r.Contents, l.classNames()) // the name has been checked
	return class
}

func (l *loader) reviewContents() {
	asked := map[int]bool{}
	drawn := map[int]bool{}
	for i := range l.Requests {
		class := l.classAskedBy(&l.Requests[i])
		asked[class] = true
		drawn[class] = drawn[class] || l.logs[i] == nil
	}

	for i := range l.written.Contents {
		c := &l.Contents[i]
		table := tablePath("contents", i)
		if c.video() == nil {
			l.unusedIn(table, "these contents are not videos; add chunks", "chunk_time")
		}
		l.reviewSizes(table, c)
		l.reviewCells(table, c)
		l.reviewRoomFor(c)
		if c.VersionEvery == 0 {
			l.unusedIn(table, "there are no new versions; add version_every", "version_share")
		}
		// Those that are kept in stores take room there, whoever asks.
		takesRoom := c.Kept != "durable"
		switch {
		case drawn[i] || takesRoom:
		case asked[i]:
			l.unusedIn(table, "the log says what there is to ask for", "count", "chunks", "chunk_time")
		default:
			l.warn("nobody asks for the contents %.60q; name them in a [[requests]] table", c.Name)
		}
	}
}

func (l *loader) reviewSizes(table string, c *Contents) {
	if c.SizeLaw != "lognormal" {
		l.unusedIn(table, `it is for the size_law "lognormal"`, "size_sigma")
	}
	if c.SizeLaw != "pareto" {
		l.unusedIn(table, `it is for the size_law "pareto"`, "size_shape")
	}
	if c.SizeLaw == "fixed" {
		l.unusedIn(table, "all have one size; add a size_law", "max_size")
	}
}

// reviewRoomFor warns of stores that could not hold one segment of a class's objects, or as a producer's one object.
func (l *loader) reviewRoomFor(c *Contents) {
	if c.Segment == 0 {
		return
	}
	tooSmall := l.groupsThat(func(g *Group) bool { return 0 < g.StoreBytes && g.StoreBytes < c.packetSize() })
	if len(tooSmall) > 0 {
		l.warn("the stores of %s are smaller than one segment of %.60q; raise store_bytes", l.groupsInWords(tooSmall), c.Name)
	}

	lacksRoom := func(producer int32) bool {
		n := &l.world.Nodes[producer]
		if n.InBytes {
			return n.Capacity < c.usualSize()
		}
		return float64(n.Capacity) < c.segmentsEach()
	}
	producers, _ := l.nodesIn("producers", c.Producers, c.producerRole()) // the names have been checked
	if c.Kept != "durable" && slices.ContainsFunc(producers, lacksRoom) {
		l.warn("an object of %.60q has %s segments, and does not fit the store that its producer keeps it in, "+
			`so it can never be had whole; raise that store, or use kept = "durable"`, c.Name, count(c.segmentsEach()))
	}
}

// reviewCells lets zoom and side stand together, since a scenario may be for any trace.
func (l *loader) reviewCells(table string, c *Contents) {
	if c.Cells == "" {
		l.unusedIn(table, "these contents are not of cells; add cells", "zoom", "side")
		return
	}
	l.unusedIn(table, "there is one for each cell that is asked for", "count")
	if c.isLive() {
		l.unusedIn(table, "any producer that is in a cell reports on it", "copies", "shares")
	}

	used, idle, why := "zoom", "side", "the tracks are in degrees, so the cells are map tiles; set zoom"
	if l.projection == nil {
		used, idle, why = "side", "zoom", "the tracks are in metres, so the cells are squares; set side"
	}
	if !l.isGiven(settings.Join(table, used)) {
		l.unusedIn(table, why, idle)
	}
}

// lawKeys are those of requests that are drawn. Only the first bears on any others.
var lawKeys = []string{"arrivals", "rate", "zipf", "shift", "personal", "drift", "favourites"}

func (l *loader) reviewRequests() {
	for i := range l.written.Requests {
		r := &l.Requests[i]
		table := tablePath("requests", i)
		class := &l.Contents[l.classAskedBy(r)]
		switch {
		case l.logs[i] != nil:
			l.unusedIn(table, "the log says what is asked for, and when", lawKeys...)
		case class.Cells != "":
			l.unusedIn(table, "consumers ask for the cells on their way", lawKeys...)
		case r.asksOnce():
			l.unusedIn(table, "each consumer asks for each content once", lawKeys[1:]...)
		default:
			l.reviewLaw(table, r)
		}
		l.reviewKindOfRequests(table, r, class)

		tooLate := fmt.Sprintf("a request expires first, after its lifetime of %v", r.Lifetime)
		if r.Retry >= r.Lifetime {
			l.unusedIn(table, tooLate, "retry")
		}
		if r.Fallback >= r.Lifetime {
			l.unusedIn(table, tooLate, "fallback")
		} else if !slices.ContainsFunc(l.consumersOf(r), l.hasCellularLink) {
			l.unusedIn(table, "none of the consumers has the cellular link among its radios", "fallback")
		}
	}
}

func (l *loader) reviewKindOfRequests(table string, r *Requests, class *Contents) {
	if r.asksOnce() && l.Warmup > class.Release {
		l.warnOnce("requests that are made once count from the release, but the figures of links and stores only " +
			"from the end of the warm-up; to have them all of one time, release after the warm-up, or have none")
	}
	if class.Cells == "" {
		l.unusedIn(table, "the contents are not of cells", "ahead", "remember")
	}
	if class.video() == nil || r.Log != "" {
		l.unusedIn(table, "nobody watches videos", "pause")
	}
	if class.Segment == 0 {
		l.unusedIn(table, "the contents are not objects; give them a segment", "window")
	}
	if mayGetLog := l.Assume != nil; r.Log == "" && !mayGetLog {
		l.unusedIn(table, "there is no log", "clients")
	}
}

func (l *loader) reviewLaw(table string, r *Requests) {
	if l.Contents[l.classAskedBy(r)].video() != nil {
		l.unusedIn(table, "viewers ask for one chunk in each chunk_time", "rate", "arrivals")
	}
	if *r.Zipf == 0 {
		l.unusedIn(table, "with a zipf of 0, all contents are asked for alike", "shift", "personal", "drift")
	} else if geo.Seconds(r.Drift.Seconds()) >= l.span {
		l.unusedIn(table, fmt.Sprintf("the replay ends first, after %v", l.spanInWords()), "drift")
	}
}

func (l *loader) consumersOf(r *Requests) []int32 {
	consumers, _ := l.nodesIn("consumers", r.Consumers, roleConsumer) // the names have been checked
	return consumers
}

func (l *loader) hasCellularLink(node int32) bool {
	return l.hasRadio(node, slices.IndexFunc(l.Radios, isCellular))
}
