package admission_test

import (
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

func qcrOverFIFO(node ndncache.Node) (ndncache.Policy, error) {
	admitter, err := admission.QCR(node, admission.QCRSettings{})
	return ndncache.Policy{Admitter: admitter, Evictor: replacement.FIFO()}, err
}

func TestQCRMakesACopyForEachMeeting(t *testing.T) {
	const consumer = 0
	for _, meetings := range []int{1, 3, 5} {
		met := 10
		nodes := slices.Repeat([]ndncache.Node{{Capacity: 1, Overhear: true}}, 7)
		nodes[consumer].Sensors = ndncache.Sensors{
			Meetings: func(ndncache.Time) int { return met },
			Neighbours: func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
				return append(to, 1, 2, 3, 4, 5, 6)
			},
		}
		m := mesh.New(t, qcrOverFIFO, nodes...)

		m.Ask(consumer, "/x", 0)
		met += meetings
		for node := range nodes {
			hopsFromConsumer := uint8(min(node, 1))
			m.Offer(node, "/old", 1)
			m.Offer(node, "/x", hopsFromConsumer)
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
