package grims_test

import (
	"fmt"
	"log"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/coordination/grims"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestOrdersFollowTheShortfall(t *testing.T) {
	const (
		stations = 2
		consumer = 2
		told     = 6
		untold   = 7
	)
	nodes := slices.Repeat([]ndncache.Node{{Capacity: 1, Consumer: true}}, 8)
	for i := range stations {
		nodes[i] = ndncache.Node{Station: true}
	}
	build := func(node ndncache.Node) (ndncache.Policy, error) { return grims.New(node, grims.Settings{}) }
	m := mesh.New(t, build, nodes...)

	for node := stations; node < len(nodes); node++ {
		m.Offer(node, "/plenty", 1)
	}
	m.Ask(consumer, "/scarce", 0)
	m.Tamper = func(l mesh.Letter) []mesh.Letter {
		if l.To == untold {
			return nil
		}
		return []mesh.Letter{l}
	}
	m.RunTo(31 * time.Second)

	fixture.Equal(t, "what nobody wants", m.Offer(told, "/other", 1), false)
	fixture.Equal(t, "what is short", m.Offer(told, "/scarce", 1), true)
	fixture.Equal(t, "a node whose orders were lost", m.Offer(untold, "/other", 1), true)
	fixture.Equal(t, "refused", m.Refused, 0)
}

func ExampleNew() {
	build := func(node ndncache.Node) (ndncache.Policy, error) {
		return grims.New(node, grims.Settings{Slot: time.Minute})
	}
	cache, err := ndncache.New[[]byte](ndncache.Node{Capacity: 60}, build, nil)
	if err != nil {
		log.Fatal(err)
	}

	due := cache.OnTimer(0, nil)
	fmt.Println("the first step is due after", time.Duration(due))
	// Output: the first step is due after 48s
}
