package workload

import (
	"slices"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Content is one Data packet that can be asked for.
type Content struct {
	Name      ndncache.Name
	Size      int32
	Freshness time.Duration
	Producers []int32
	Keeping   Keeping
}

// Keeping says where a producer holds its content.
type Keeping uint8

// The ways of keeping.
const (
	// Durable content is outside the store, and always there.
	Durable Keeping = iota
	// Stored content is put in the store at the start, and may be evicted.
	Stored
	// Pinned content takes room in the store, and is never evicted.
	Pinned
)

// ClassSettings describe a class of items, each of which is one content or a video of several.
type ClassSettings struct {
	Name  string
	Count int
	// Model has what all the contents have in common.
	Model Content
	// The items are dealt to ProducerSets in turn.
	ProducerSets [][]int32
	// Video is nil unless the items are videos.
	Video *VideoSettings
	// Progress, if set, is told the share of the items that have been added.
	Progress func(share float64)
}

// A Class is a run of contents in a Catalogue.
type Class struct {
	ClassSettings
	// first is its first content.
	first int32
	// starts holds the first content of each item, and then the end of the last.
	// It is nil if each item is one content.
	starts []int32
}

// contentsOf returns the range of the contents that make up an item.
func (c *Class) contentsOf(item int32) (first, end int32) {
	if c.starts == nil {
		return c.first + item, c.first + item + 1
	}
	return c.starts[item], c.starts[item+1]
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

// A Catalogue is all the contents of a replay.
type Catalogue struct {
	Contents []Content
	// dealt counts the items dealt to producers, so that each class goes on where the last stopped.
	dealt int
}

// Reserve makes room for so many contents, so that a large catalogue is not copied as it grows.
func (c *Catalogue) Reserve(contents int) { c.Contents = slices.Grow(c.Contents, contents) }

// AddClass adds the contents of a class.
func (c *Catalogue) AddClass(s ClassSettings) *Class {
	class := &Class{ClassSettings: s, first: c.end()}
	if s.Video != nil {
		c.addVideos(class)
		return class
	}
	for item := range s.Count {
		c.Contents = append(c.Contents, c.deal(class, item))
	}
	return class
}

// end is the number that the next content will have.
func (c *Catalogue) end() int32 { return int32(len(c.Contents)) }

// deal gives an item its producers and its name. Items with the same producers
// share a prefix, which is what routes lead to.
func (c *Catalogue) deal(class *Class, item int) Content {
	content := class.Model
	content.Producers = class.ProducerSets[c.dealt%len(class.ProducerSets)]
	content.Name = child(prefixOf(content.Producers), class.Name+"-"+strconv.Itoa(item))
	c.dealt++
	if class.Progress != nil {
		class.Progress(float64(item) / float64(class.Count))
	}
	return content
}

func (c *Catalogue) isProducer(node int32, class *Class, item int32) bool {
	first, _ := class.contentsOf(item)
	return slices.Contains(c.Contents[first].Producers, node)
}

func (c *Catalogue) producesAll(node int32, class *Class) bool {
	for item := range int32(class.Count) {
		if !c.isProducer(node, class, item) {
			return false
		}
	}
	return true
}

// Index returns the number of each content, by its name.
func (c *Catalogue) Index() map[ndncache.Name]int32 {
	index := make(map[ndncache.Name]int32, len(c.Contents))
	for i := range c.Contents {
		index[c.Contents[i].Name] = int32(i)
	}
	return index
}

func prefixOf(producers []int32) ndncache.Name {
	text := "p" + strconv.Itoa(int(producers[0]))
	if len(producers) > 1 {
		text += "-" + strconv.Itoa(int(producers[len(producers)-1]))
	}
	return child(ndncache.Name{}, text)
}

func child(parent ndncache.Name, text string) ndncache.Name {
	name, _ := parent.Append(ndncache.Component{Value: text}) // a generic component is always accepted
	return name
}

// ProducerSets cuts producers into sets of the given size. The last wraps round.
func ProducerSets(producers []int32, copies int) [][]int32 {
	sets := make([][]int32, 0, (len(producers)-1)/copies+1)
	twice := slices.Concat(producers, producers)
	for first := 0; first < len(producers); first += copies {
		sets = append(sets, twice[first:first+copies])
	}
	return sets
}
