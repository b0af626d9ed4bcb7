package grims_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/coordination/grims"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestOrdersFollowTheShortfall(t *testing.T) {
	nodes := slices.Repeat([]ndncache.Node{{Capacity: 1, Consumer: true}}, 8)
	nodes[0], nodes[1] = ndncache.Node{Station: true}, ndncache.Node{Station: true}
	m := mesh.New(t, func(node ndncache.Node) (ndncache.Policy, error) { return grims.New(node, grims.Settings{}) }, nodes...)
	for node := 2; node < len(nodes); node++ {
		m.Offer(node, "/plenty", 1)
	}
	m.Ask(2, "/scarce", 0)
	m.Tamper = func(l mesh.Letter) []mesh.Letter {
		if l.To == 7 {
			return nil
		}
		return []mesh.Letter{l}
	}
	m.RunTo(31 * time.Second)
	fixture.Equal(t, "what nobody wants", m.Offer(6, "/other", 1), false)
	fixture.Equal(t, "what is short", m.Offer(6, "/scarce", 1), true)
	fixture.Equal(t, "a node whose orders were lost", m.Offer(7, "/other", 1), true)
	fixture.Equal(t, "refused", m.Refused, 0)
}

func ExampleNew() {
	cache, _ := ndncache.New[[]byte](ndncache.Node{Capacity: 60}, func(node ndncache.Node) (ndncache.Policy, error) {
		return grims.New(node, grims.Settings{Slot: time.Minute})
	}, nil)
	fmt.Println("the first step is due after", time.Duration(cache.OnTimer(0, nil)))
	// Output: the first step is due after 48s
}
