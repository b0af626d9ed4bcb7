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
	Name         string
	First, Count int32
}

// A Catalogue is all the contents of a replay.
type Catalogue struct {
	Contents []Content
	// dealt counts the items dealt to producers, so that each class goes on where the last stopped.
	dealt int
}

// AddClass adds count contents like model, dealt in turn to sets of producers.
// Contents with the same producers share a prefix, which is what routes lead to.
func (c *Catalogue) AddClass(name string, count int, model Content, producers []int32, copies int) Class {
	class := Class{name, int32(len(c.Contents)), int32(count)}
	sets := ProducerSets(producers, copies)
	prefixes := make([]ndncache.Name, len(sets))
	for i, set := range sets {
		prefixes[i] = child(ndncache.Name{}, "p"+strconv.Itoa(int(set[0])))
	}
	for i := range count {
		set := c.dealt % len(sets)
		c.dealt++
		model.Name, model.Producers = child(prefixes[set], name+"-"+strconv.Itoa(i)), sets[set]
		c.Contents = append(c.Contents, model)
	}
	return class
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
