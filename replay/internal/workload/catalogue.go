package workload

import (
	"slices"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A Content is one Data packet that can be asked for.
type Content struct {
	Name ndncache.Name
	Size int32
	// Segment is its number among the Segments of its object, which follow each other
	// in the catalogue. Both are 0 for a content that is no part of an object.
	Segment, Segments int32
	// Item is the same for all the versions of one thing: the first content that any of them has.
	Item int32
	*Supply
}

// Packets is the number of contents that a request for this one is for.
func (c *Content) Packets() int32 { return max(1, c.Segments) }

// A Supply says where and when contents can be had. Many share one.
type Supply struct {
	// Class numbers the classes as they were added.
	Class     int
	Freshness time.Duration
	Producers []int32
	Keeping   Keeping
	// It does not exist before it is Released. Once it is Superseded, new requests are for a later version.
	Released, Superseded ndncache.Time
	// Site is set for a live report, which a producer makes anew for each Interest, and only while it is there.
	Site *Site
}

// Keeping says where a producer holds its content.
type Keeping uint8

// The ways of keeping.
const (
	// Durable content is outside the store, and always there.
	Durable Keeping = iota
	// Stored content is put in the store as it is released, and may be evicted.
	Stored
	// Pinned content takes room in the store, and is never evicted.
	Pinned
)

// Answers reports whether a node's own application has the content at a time.
func (s *Supply) Answers(node int32, now ndncache.Time) bool {
	if s.Keeping != Durable || now < s.Released {
		return false
	}
	if s.Site != nil {
		return s.Site.Has(node, now, now)
	}
	return slices.Contains(s.Producers, node)
}

// HasProducer reports whether any node could produce the content at some time from one to another.
func (s *Supply) HasProducer(from, until ndncache.Time) bool {
	isThere := func(v Visit) bool { return v.Overlaps(from, until) }
	return s.Released <= until && (s.Site == nil || slices.ContainsFunc(s.Site.Visits, isThere))
}

// MostContents is the limit on a catalogue.
const MostContents = 20_000_000

// A Catalogue is all the contents of a replay.
type Catalogue struct {
	Contents []Content
	Classes  []*Class
	// dealt counts the items dealt to producers, so that each class goes on where the last stopped.
	dealt int
}

// Reserve makes room for so many contents, so that a large catalogue is not copied as it grows.
func (c *Catalogue) Reserve(contents int) { c.Contents = slices.Grow(c.Contents, contents) }

// checkRoom refuses to add so many contents if they would pass the limit.
func (c *Catalogue) checkRoom(contents float64) error {
	if float64(len(c.Contents))+contents > MostContents {
		return settings.Errorf("contents", "these requests are for over %s Data packets, the limit; "+
			"use larger segments, smaller contents or a shorter window", text.Count(MostContents))
	}
	return nil
}

// end is the number that the next content will have.
func (c *Catalogue) end() int32 { return int32(len(c.Contents)) }

// Bytes is the payload of all that a request for a content is for.
func (c *Catalogue) Bytes(first int32) int64 {
	content := &c.Contents[first]
	others := content.Packets() - 1
	return int64(others)*int64(content.Size) + int64(c.Contents[first+others].Size)
}

// NameOfWhole returns the name of a content or, if it is a segment, of its object.
func (c *Catalogue) NameOfWhole(content int32) ndncache.Name {
	if c.Contents[content].Segments == 0 {
		return c.Contents[content].Name
	}
	return c.Contents[content].Name.Parent()
}

// Index returns the number of each content, by its name.
func (c *Catalogue) Index() map[ndncache.Name]int32 {
	index := make(map[ndncache.Name]int32, len(c.Contents))
	for i := range c.Contents {
		index[c.Contents[i].Name] = int32(i)
	}
	return index
}

// prefixOf returns what the names of some producers' contents share, which is what routes lead to.
func prefixOf(producers []int32) ndncache.Name {
	label := "p" + strconv.Itoa(int(producers[0]))
	if len(producers) > 1 {
		label += "-" + strconv.Itoa(int(producers[len(producers)-1]))
	}
	return child(ndncache.Name{}, label)
}

func child(parent ndncache.Name, label string) ndncache.Name {
	name, _ := parent.Append(ndncache.Component{Value: label}) // a generic component is always accepted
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
