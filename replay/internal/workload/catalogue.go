// Package workload says what there is to ask for in a replay, and who asks when.
// Requests depend on the seed alone, so every policy faces the same ones.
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

// A Class is a run of contents in a Catalogue.
type Class struct {
	Name string
	// Count is the number of items to choose from: contents, or else videos.
	First, Count int32
	// Titles holds, for videos, the first chunk of each and then the end of the last.
	Titles []int32
}

// A Catalogue is all the contents of a replay.
type Catalogue struct {
	Contents []Content
	// dealt counts the items dealt to producers, so that each class goes on where the last stopped.
	dealt int
}

// AddClass adds count contents like model, dealt in turn to sets of producers.
// Contents with the same producers share a prefix, which is what routes lead to.
func (c *Catalogue) AddClass(name string, count int, model Content, sets [][]int32) Class {
	class := Class{Name: name, First: int32(len(c.Contents)), Count: int32(count)}
	for i := range count {
		model.Producers = c.deal(sets)
		model.Name = child(prefixOf(model.Producers), name+"-"+strconv.Itoa(i))
		c.Contents = append(c.Contents, model)
	}
	return class
}

// Index returns the number of each content, by its name.
func (c *Catalogue) Index() map[ndncache.Name]int32 {
	index := make(map[ndncache.Name]int32, len(c.Contents))
	for i := range c.Contents {
		index[c.Contents[i].Name] = int32(i)
	}
	return index
}

func (c *Catalogue) deal(sets [][]int32) []int32 {
	c.dealt++
	return sets[(c.dealt-1)%len(sets)]
}

func prefixOf(producers []int32) ndncache.Name {
	text := "p" + strconv.Itoa(int(producers[0]))
	if len(producers) > 1 {
		text += "-" + strconv.Itoa(int(producers[len(producers)-1]))
	}
	return child(ndncache.Name{}, text)
}

// ProducerSets cuts producers into sets of the given size. The last wraps round.
func ProducerSets(producers []int32, copies int) [][]int32 {
	var sets [][]int32
	twice := slices.Concat(producers, producers)
	for first := 0; first < len(producers); first += copies {
		sets = append(sets, twice[first:first+copies])
	}
	return sets
}

func child(parent ndncache.Name, text string) ndncache.Name {
	name, _ := parent.Append(ndncache.Component{Value: text}) // a generic component is always accepted
	return name
}
