package replacement_test

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

var node = ndncache.Node{Capacity: 3}

// held asks a store of three for each name in turn, a second apart, and says
// what it then holds. A packet is as large as its name, and all but "stale" stay fresh.
func held(evictor ndncache.Evictor, requests string) string {
	cache, _ := ndncache.New[string](node, func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.LCE(), Evictor: evictor}, nil
	}, nil)
	var now ndncache.Time
	for uri := range strings.FieldsSeq(requests) {
		now = now.Add(time.Second)
		interest := ndncache.Interest{Name: ndncache.MustParseName(uri)}
		if _, hit := cache.OnInterest(now, &interest, nil); !hit {
			data := ndncache.Data{Name: interest.Name, Size: len(uri), Hops: 1}
			if uri != "stale" {
				data.Freshness = time.Hour
			}
			cache.OnData(now, &data, &interest, uri)
		}
	}
	var names []string
	for _, uri := range cache.All() {
		names = append(names, uri)
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func ExampleFIFO() {
	fmt.Println(held(replacement.FIFO(), "a b c a d"))
	// Output: b c d
}

func ExampleLRU() {
	fmt.Println(held(replacement.LRU(), "a b c a d"))
	// Output: a c d
}

func ExampleLFU() {
	fmt.Println(held(replacement.LFU(), "a a a b b c d e"))
	// Output: a b e
}

func ExampleSize() {
	fmt.Println(held(replacement.Size(), "a long b c"))
	// Output: a b c
}

func ExampleSIEVE() {
	fmt.Println(held(replacement.SIEVE(), "a b c a d e"))
	// Output: a d e
}

func ExampleS3FIFO() {
	fmt.Println(held(replacement.S3FIFO(node), "a a a b c d e f"))
	// Output: a e f
}

func ExamplePriorityFIFO() {
	fmt.Println(held(replacement.PriorityFIFO(), "a b stale c"))
	// Output: a b c
}

func ExampleRandom() {
	fmt.Println(len(strings.Fields(held(replacement.Random(node), "a b c d e"))))
	// Output: 3
}

func ExampleLFRU() {
	evictor, _ := replacement.LFRU(replacement.LFRUSettings{})
	fmt.Println(held(evictor, "a b c a b d e f")) // a scan passes the privileged by
	// Output: a b f
}

func ExampleUniversal() {
	evictor, _ := replacement.Universal(replacement.UniversalSettings{Distance: new(2.0)})
	fmt.Println(held(evictor, "a a b c d"))
	// Output: a c d
}
