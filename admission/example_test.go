package admission_test

import (
	"fmt"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

type newAdmitter func(ndncache.Node) (ndncache.Admitter, error)

// along fetches many names over a line of four stores, from a producer beyond
// the last, and returns the share that each store admitted, the consumer's first.
func along(admitter newAdmitter) (shares [4]float64) {
	var line [5]*ndncache.Cache[int]
	for i := range line {
		node := ndncache.Node{ID: ndncache.NodeID(i), Capacity: 10}
		node.Sensors.Betweenness = func() float64 { return float64(i * (4 - i)) }
		line[i], _ = ndncache.New[int](node, func(node ndncache.Node) (ndncache.Policy, error) {
			a, err := admitter(node)
			return ndncache.Policy{Admitter: a, Evictor: replacement.LRU()}, err
		}, nil)
	}
	const fetches = 40_000
	for n := range fetches {
		var pending [5]ndncache.Interest
		pending[0].Name = ndncache.MustParseName(fmt.Sprint("/video/", n))
		for i := range 4 {
			line[i].OnInterest(0, &pending[i], nil)
			pending[i+1] = pending[i]
			pending[i+1].Hops++
		}
		data := ndncache.Data{Name: pending[0].Name}
		line[4].OnProduced(0, &pending[4], &data)
		for i := 3; i >= 0; i-- {
			if data.Hops++; line[i].OnData(0, &data, &pending[i], 0).Kept() {
				shares[i] += 1.0 / fetches
			}
		}
	}
	return shares
}

func ExampleLCE() {
	fmt.Printf("%.1f\n", along(func(ndncache.Node) (ndncache.Admitter, error) { return admission.LCE(), nil }))
	// Output: [1.0 1.0 1.0 1.0]
}

func ExampleNone() {
	fmt.Printf("%.1f\n", along(func(ndncache.Node) (ndncache.Admitter, error) { return admission.None(), nil }))
	// Output: [0.0 0.0 0.0 0.0]
}

func ExampleRandom() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.Random(node, admission.RandomSettings{P: new(0.2)})
	}))
	// Output: [0.2 0.2 0.2 0.2]
}

func ExampleLCD() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) { return admission.LCD(node), nil }))
	// Output: [0.0 0.0 0.0 1.0]
}

func ExampleEdge() {
	fmt.Printf("%.1f\n", along(func(ndncache.Node) (ndncache.Admitter, error) { return admission.Edge(), nil }))
	// Output: [0.0 1.0 0.0 0.0]
}

func ExampleClient() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.Client(node, admission.ClientSettings{})
	}))
	// Output: [1.0 1.0 0.0 0.0]
}

func ExampleProbCache() {
	fmt.Printf("%.2f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.ProbCache(node, admission.ProbCacheSettings{})
	}))
	// Output: [0.10 0.15 0.15 0.10]
}

func ExampleProbCachePlus() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.ProbCachePlus(node, admission.ProbCacheSettings{Window: 1})
	}))
	// Output: [1.0 0.6 0.2 0.0]
}

// The middle of a line is its most central node.
func ExampleBetweenness() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) { return admission.Betweenness(node), nil }))
	// Output: [0.0 0.0 1.0 0.0]
}

// Until it has sensed any neighbours every node is equally central, and the
// tie goes to the consumer.
func ExampleEgoBetweenness() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.EgoBetweenness(node, admission.EgoBetweennessSettings{})
	}))
	// Output: [1.0 0.0 0.0 0.0]
}

// Every relay forwards for the one flow, so the nearest of them keeps the copy.
func ExampleABC() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) { return admission.ABC(node), nil }))
	// Output: [0.0 1.0 0.0 0.0]
}

// A full battery, no free room and fresh Data make a mean of two thirds.
func ExamplePCasting() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.PCasting(node, admission.PCastingSettings{})
	}))
	// Output: [0.7 0.7 0.7 0.7]
}

func ExampleTinyLFU() {
	cache, _ := ndncache.New[int](ndncache.Node{Capacity: 1}, func(node ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.TinyLFU(node), Evictor: replacement.LRU()}, nil
	}, nil)
	for _, uri := range []string{"/a", "/a", "/b", "/b", "/b"} {
		interest := ndncache.Interest{Name: ndncache.MustParseName(uri)}
		if _, hit := cache.OnInterest(0, &interest, nil); !hit {
			fmt.Println(uri, cache.OnData(0, &ndncache.Data{Name: interest.Name}, &interest, 0))
		}
	}
	// Output:
	// /a stored
	// /b refused
	// /b refused
	// /b stored
}

// Three hops from the consumer the score is (1/3)^(1/3), below the threshold of 0.75.
func ExampleCtxCAP() {
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.CtxCAP(node, admission.CtxCAPSettings{})
	}))
	// Output: [1.0 1.0 1.0 0.0]
}
