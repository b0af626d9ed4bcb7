package workload

import (
	"slices"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// ClassSettings describe a class of items. An item is a content or an object, in one version or several, or else a video.
type ClassSettings struct {
	Name  string
	Count int
	Sizes Sizes
	// Segment is the payload of one, or 0 if the items are not objects.
	Segment   int32
	Freshness time.Duration
	Keeping   Keeping
	// The items are dealt to ProducerSets in turn.
	ProducerSets [][]int32
	Releases     Releases
	// Video is nil unless the items are videos.
	Video *VideoSettings
	// Grid, if set, makes an item of each cell that is asked for, in place of Count. With IsLive they are reports.
	Grid   *Grid
	IsLive bool
	// Progress, if set, is told the share of the items that have been added.
	Progress func(share float64)
}

// A Class is a run of contents in a Catalogue.
type Class struct {
	ClassSettings
	catalogue *Catalogue
	number    int
	// first is its first content.
	first int32
	// starts holds the first content of each item, and then the end of the last.
	// It is nil if each item is one content.
	starts []int32
	// supplies has one for each set of producers that has been used, and schedules one for each item if there are versions.
	supplies  []*Supply
	schedules []schedule
	// cells holds the items of a grid.
	cells map[Cell]*namedItem
}

// AddClass adds the contents of a class.
func (c *Catalogue) AddClass(s ClassSettings) *Class {
	class := &Class{
		ClassSettings: s,
		catalogue:     c,
		number:        len(c.Classes),
		first:         c.end(),
		supplies:      make([]*Supply, len(s.ProducerSets)),
	}
	c.Classes = append(c.Classes, class)
	switch {
	case s.Grid != nil:
		class.cells = map[Cell]*namedItem{}
	case s.Video != nil:
		class.addVideos()
	default:
		class.addItems()
	}
	return class
}

func (c *Class) addItems() {
	for number := range c.Count {
		it := c.deal(number)
		if c.Segment == 0 {
			c.addVersion(&it, 0)
			continue
		}
		c.starts = append(c.starts, c.catalogue.end())
		for version := range it.versionAt(c.Releases.End) + 1 {
			c.addVersion(&it, version)
		}
		if c.Releases.Every > 0 {
			c.schedules = append(c.schedules, it.schedule)
		}
	}
	if c.Segment > 0 {
		c.starts = append(c.starts, c.catalogue.end())
	}
}

// deal gives a numbered item its producers and its name.
func (c *Class) deal(number int) item {
	supply := c.supplyOf(uint64(c.catalogue.dealt))
	c.catalogue.dealt++
	if c.Progress != nil {
		c.Progress(float64(number) / float64(c.Count))
	}
	label := c.Name + "-" + strconv.Itoa(number)
	return c.newItem(child(prefixOf(supply.Producers), label), label, supply)
}

// supplyOf returns the supply of the set of producers whose turn it is.
func (c *Class) supplyOf(turn uint64) *Supply {
	set := turn % uint64(len(c.ProducerSets))
	if c.supplies[set] == nil {
		c.supplies[set] = &Supply{
			Class:      c.number,
			Freshness:  c.Freshness,
			Producers:  c.ProducerSets[set],
			Keeping:    c.Keeping,
			Released:   c.Releases.First,
			Superseded: ndncache.Never,
		}
	}
	return c.supplies[set]
}

// contentsOf returns the range of the contents that make up an item.
func (c *Class) contentsOf(item int32) (first, end int32) {
	if c.starts == nil {
		return c.first + item, c.first + item + 1
	}
	return c.starts[item], c.starts[item+1]
}

// latestOf returns the first content of the version that an item has at a time.
func (c *Class) latestOf(item int32, at ndncache.Time) int32 {
	first, _ := c.contentsOf(item)
	if c.schedules == nil {
		return first
	}
	version := c.schedules[item].versionAt(min(at, c.Releases.End))
	return first + int32(version)*c.catalogue.Contents[first].Packets()
}

// ranking returns the items from the most popular down. It changes with the
// seed, so that no producer is always the lucky one.
func (c *Class) ranking(seed uint64) []int32 {
	ranking := make([]int32, c.Count)
	for rank := range ranking {
		ranking[rank] = int32(rank)
	}
	swap := func(i, j int) { ranking[i], ranking[j] = ranking[j], ranking[i] }
	Stream(seed, "ranking", int(c.first)).Shuffle(c.Count, swap)
	return ranking
}

func (c *Class) isProducer(node, item int32) bool {
	first, _ := c.contentsOf(item)
	return slices.Contains(c.catalogue.Contents[first].Producers, node)
}

func (c *Class) producesAll(node int32) bool {
	for item := range int32(c.Count) {
		if !c.isProducer(node, item) {
			return false
		}
	}
	return true
}
