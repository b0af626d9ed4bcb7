package admission_test

import (
	"fmt"
	"log"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

func ExampleLCE() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(ndncache.Node) (ndncache.Admitter, error) {
		return admission.LCE(), nil
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 1.0 1.0 1.0]
}

func ExampleNone() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(ndncache.Node) (ndncache.Admitter, error) {
		return admission.None(), nil
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [0.0 0.0 0.0 0.0]
}

func ExampleRandom() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.Random(node, admission.RandomSettings{P: new(0.2)})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [0.2 0.2 0.2 0.2]
}

func ExampleRandom_keepRequested() {
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.Random(node, admission.RandomSettings{P: new(0.2), Requested: "keep"})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 0.2 0.2 0.2]
}

func ExampleLCD() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.LCD(node), nil
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [0.0 0.0 0.0 1.0]
}

func ExampleEdge() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(ndncache.Node) (ndncache.Admitter, error) {
		return admission.Edge(), nil
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [0.0 1.0 0.0 0.0]
}

func ExampleClient() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.Client(node, admission.ClientSettings{})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 1.0 0.0 0.0]
}

func ExampleProbCache() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.ProbCache(node, admission.ProbCacheSettings{})
	})
	fmt.Printf("%.2f\n", shares)
	// Output: [0.10 0.15 0.15 0.10]
}

func ExampleProbCachePlus() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.ProbCachePlus(node, admission.ProbCacheSettings{Window: 1})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 0.6 0.2 0.0]
}

// The middle of a line is its most central node.
func ExampleBetweenness() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.Betweenness(node), nil
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [0.0 0.0 1.0 0.0]
}

// Until it has sensed any neighbours every node is equally central, and the
// tie goes to the consumer.
func ExampleEgoBetweenness() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.EgoBetweenness(node, admission.EgoBetweennessSettings{})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 0.0 0.0 0.0]
}

// Every relay forwards for the one flow, so the nearest of them keeps the copy.
func ExampleABC() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.ABC(node), nil
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [0.0 1.0 0.0 0.0]
}

// A full battery, no free room and fresh Data make a mean of two thirds.
func ExamplePCasting() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.PCasting(node, admission.PCastingSettings{})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [0.7 0.7 0.7 0.7]
}

// Three hops from the consumer the score is (1/3)^(1/3), below the threshold of 0.75.
func ExampleCtxCAP() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.CtxCAP(node, admission.CtxCAPSettings{})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 1.0 1.0 0.0]
}

// With no meetings to count, each request makes one copy: at its consumer, once the stores are full.
func ExampleQCR() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.QCR(node, admission.QCRSettings{})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 0.0 0.0 0.0]
}

// With no sensors and names that are all as popular, a relay knows nothing, and admits half.
func ExampleDPC() {
	// The share of the Data that each of four stores admits, the consumer's first.
	shares := admittedAlongALine(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.DPC(node, admission.DPCSettings{Demand: new(0.0)})
	})
	fmt.Printf("%.1f\n", shares)
	// Output: [1.0 0.5 0.5 0.5]
}

// In a store of one, /b takes the place of /a only once it has been asked for more often.
func ExampleTinyLFU() {
	build := func(node ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.TinyLFU(node), Evictor: replacement.LRU()}, nil
	}
	cache, err := ndncache.New[string](ndncache.Node{Capacity: 1}, build, nil)
	if err != nil {
		log.Fatal(err)
	}

	for _, uri := range []string{"/a", "/a", "/b", "/b", "/b"} {
		name := ndncache.MustParseName(uri)
		interest := ndncache.Interest{Name: name}
		_, hit := cache.OnInterest(0, &interest, nil)
		if !hit {
			outcome := cache.OnData(0, &ndncache.Data{Name: name}, &interest, "a packet")
			fmt.Println(uri, outcome)
		}
	}
	// Output:
	// /a stored
	// /b refused
	// /b refused
	// /b stored
}
