package admission_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

func TestQCRMakesACopyForEachMeeting(t *testing.T) {
	for _, meetings := range []int{1, 3, 5} {
		met := 10
		nodes := slices.Repeat([]ndncache.Node{{Capacity: 1, Overhear: true}}, 7)
		nodes[0].Sensors = ndncache.Sensors{
			Meetings:   func(ndncache.Time) int { return met },
			Neighbours: func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID { return append(to, 1, 2, 3, 4, 5, 6) },
		}
		m := mesh.New(t, func(node ndncache.Node) (ndncache.Policy, error) {
			a, err := admission.QCR(node, admission.QCRSettings{})
			return ndncache.Policy{Admitter: a, Evictor: replacement.FIFO()}, err
		}, nodes...)
		m.Ask(0, "/x", 0)
		met += meetings
		for node := range nodes {
			m.Offer(node, "/old", 1)
			m.Offer(node, "/x", uint8(min(node, 1)))
		}
		m.RunTo(time.Second)
		copies := 0
		for node := range nodes {
			if m.Has(node, "/x") {
				copies++
			}
		}
		fixture.Equal(t, "copies", copies, meetings)
	}
}

func ExampleQCR() {
	// With no meetings to count, each request makes one copy: at its consumer, once the stores are full.
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.QCR(node, admission.QCRSettings{})
	}))
	// Output: [1.0 0.0 0.0 0.0]
}

func ExampleDPC() {
	// With no sensors and names that are all as popular, a relay knows nothing, and admits half.
	fmt.Printf("%.1f\n", along(func(node ndncache.Node) (ndncache.Admitter, error) {
		return admission.DPC(node, admission.DPCSettings{Demand: new(0.0)})
	}))
	// Output: [1.0 0.5 0.5 0.5]
}
