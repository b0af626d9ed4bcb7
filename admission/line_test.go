package admission_test

import (
	"fmt"
	"log"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

type newAdmitter func(ndncache.Node) (ndncache.Admitter, error)

// A line is four stores, the consumer's first, and a producer beyond the last.
type line [stores + 1]*ndncache.Cache[int]

const (
	stores   = 4
	producer = stores
)

func newLine(admit newAdmitter) *line {
	build := func(node ndncache.Node) (ndncache.Policy, error) {
		admitter, err := admit(node)
		return ndncache.Policy{Admitter: admitter, Evictor: replacement.LRU()}, err
	}

	var l line
	for i := range l {
		pathsThrough := float64(i * (producer - i))
		node := ndncache.Node{ID: ndncache.NodeID(i), Capacity: 10}
		node.Sensors.Betweenness = func() float64 { return pathsThrough }

		cache, err := ndncache.New[int](node, build, nil)
		if err != nil {
			log.Fatal(err)
		}
		l[i] = cache
	}
	return &l
}

// fetch takes an Interest up to the producer and its Data back, and reports which stores kept it.
func (l *line) fetch(name ndncache.Name) (kept [stores]bool) {
	var pending [stores + 1]ndncache.Interest
	pending[0].Name = name
	for i := range stores {
		l[i].OnInterest(0, &pending[i], nil)
		pending[i+1] = pending[i]
		pending[i+1].Hops++
	}

	data := ndncache.Data{Name: name}
	l[producer].OnProduced(0, &pending[producer], &data)
	for i := stores - 1; i >= 0; i-- {
		data.Hops++
		outcome := l[i].OnData(0, &data, &pending[i], 0)
		kept[i] = outcome.Kept()
	}
	return kept
}

// admittedAlongALine fetches many names, and returns the share that each store admitted, the consumer's first.
func admittedAlongALine(admit newAdmitter) (shares [stores]float64) {
	const fetches = 40_000
	l := newLine(admit)
	for n := range fetches {
		name := ndncache.MustParseName(fmt.Sprint("/video/", n))
		for i, kept := range l.fetch(name) {
			if kept {
				shares[i] += 1.0 / fetches
			}
		}
	}
	return shares
}
