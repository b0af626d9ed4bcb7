package replay

import (
	"cmp"
	"fmt"
	"math"
	"unsafe"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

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
