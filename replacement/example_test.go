package replacement_test

import (
	"fmt"
	"log"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

var node = ndncache.Node{Capacity: 3}

// heldAfter asks a store of three for each name in turn, a second apart, and says
// what it then holds. A packet is as large as its name, and all but "stale" stay fresh.
func heldAfter(evictor ndncache.Evictor, requests string) string {
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.LCE(), Evictor: evictor}, nil
	}
	cache, err := ndncache.New[string](node, build, nil)
	if err != nil {
		log.Fatal(err)
	}

	var now ndncache.Time
	for uri := range strings.FieldsSeq(requests) {
		now = now.Add(time.Second)
		interest := ndncache.Interest{Name: ndncache.MustParseName(uri)}
		_, hit := cache.OnInterest(now, &interest, nil)
		if hit {
			continue
		}
		data := ndncache.Data{Name: interest.Name, Size: len(uri), Hops: 1}
		if uri != "stale" {
			data.Freshness = time.Hour
		}
		cache.OnData(now, &data, &interest, uri)
	}

	var names []string
	for _, uri := range cache.All() {
		names = append(names, uri)
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

// In a store of three, a leaves first although it was asked for again.
func ExampleFIFO() {
	held := heldAfter(replacement.FIFO(), "a b c a d")
	fmt.Println(held)
	// Output: b c d
}

// In a store of three, the second request for a saves it, and b leaves.
func ExampleLRU() {
	held := heldAfter(replacement.LRU(), "a b c a d")
	fmt.Println(held)
	// Output: a c d
}

// In a store of three, the names asked for once take turns in the last slot.
func ExampleLFU() {
	held := heldAfter(replacement.LFU(), "a a a b b c d e")
	fmt.Println(held)
	// Output: a b e
}

// In a store of three, where a packet is as large as its name, the largest leaves.
func ExampleSize() {
	held := heldAfter(replacement.Size(), "a long b c")
	fmt.Println(held)
	// Output: a b c
}

// In a store of three, the hand passes over a, which was visited, and takes b and c.
func ExampleSIEVE() {
	held := heldAfter(replacement.SIEVE(), "a b c a d e")
	fmt.Println(held)
	// Output: a d e
}

// In a store of three, two hits take a to the main queue, and the rest pass through the small one.
func ExampleS3FIFO() {
	held := heldAfter(replacement.S3FIFO(node), "a a a b c d e f")
	fmt.Println(held)
	// Output: a e f
}

// In a store of three, the stale entry leaves before the older fresh ones.
func ExamplePriorityFIFO() {
	held := heldAfter(replacement.PriorityFIFO(), "a b stale c")
	fmt.Println(held)
	// Output: a b c
}

// A store of three ends with some three of the five names.
func ExampleRandom() {
	held := heldAfter(replacement.Random(node), "a b c d e")
	names := strings.Fields(held)
	fmt.Println(len(names))
	// Output: 3
}

// In a store of three, a hit makes a and b privileged, and a scan passes them by.
func ExampleLFRU() {
	evictor, err := replacement.LFRU(replacement.LFRUSettings{})
	if err != nil {
		log.Fatal(err)
	}
	held := heldAfter(evictor, "a b c a b d e f")
	fmt.Println(held)
	// Output: a b f
}

// In a store of three, all have come as far, so the second request for a decides.
func ExampleUniversal() {
	evictor, err := replacement.Universal(replacement.UniversalSettings{Distance: new(2.0)})
	if err != nil {
		log.Fatal(err)
	}
	held := heldAfter(evictor, "a a b c d")
	fmt.Println(held)
	// Output: a c d
}
