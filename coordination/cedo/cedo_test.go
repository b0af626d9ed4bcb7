package cedo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/coordination/cedo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestAllocationMatchesItsClosedForm(t *testing.T) {
	for _, want := range fixture.JSON[struct {
		Allocation []struct {
			Contents, Nodes int
			Zipf            float64
			Slots           int        `json:"slots_per_node"`
			Reach           float64    `json:"lambda_times_ttl"`
			Copies          [4]float64 `json:"replicas_rank_1_2_10_last"`
			Satisfied       float64    `json:"satisfied_share"`
		}
	}](t, "reference/closed-forms.json").Allocation {
		network := cedo.Network{Nodes: want.Nodes, SlotsPerNode: want.Slots, MeetingRate: want.Reach / 30, Lifetime: 30 * time.Second}
		copies, satisfied, err := network.Allocate(fixture.Zipf(want.Contents, want.Zipf))
		fixture.Check(t, err)
		fixture.Near(t, "satisfied", satisfied, want.Satisfied, 1e-6)
		for i, rank := range []int{1, 2, 10, want.Contents} {
			fixture.Near(t, "copies", copies[rank-1], want.Copies[i], 1e-5)
		}
	}
	_, _, err := cedo.Network{Nodes: 1, SlotsPerNode: 1, MeetingRate: 1, Lifetime: 1}.Allocate([]float64{1, 1})
	fixture.Fails(t, err, "do not fit")
}

func pair(t *testing.T, s cedo.Settings, capacity int) *mesh.Mesh {
	return mesh.New(t, func(node ndncache.Node) (ndncache.Policy, error) { return cedo.New(node, s) }, ndncache.Node{Capacity: capacity}, ndncache.Node{Capacity: capacity, Overhear: true})
}

// The victim must be what a scan of the store would find, however the estimates have moved.
func TestTheVictimHasTheLowestUtilityNow(t *testing.T) {
	for _, fairness := range []float64{0, 0.5, 1} {
		m, random, victims := pair(t, cedo.Settings{Fairness: fairness}, 8), rand.New(rand.NewPCG(1, 1)), 0
		c := m.Caches[0]
		for range 5000 {
			m.Now = m.Now.Add(time.Duration(random.IntN(20)) * time.Second)
			if name := strconv.Itoa(random.IntN(20)); random.IntN(3) > 0 {
				m.Ask(0, name, 0)
			} else {
				m.Offer(0, name, 1)
			}
			victim := c.Policy().Evictor.Victim(m.Now)
			for e := range c.All() {
				if lowest := c.Priority(m.Now, victim.Name()); lowest > c.Priority(m.Now, e.Name())*(1+1e-6) {
					t.Fatalf("fairness %v: %v is the victim, though %v is worth less", fairness, victim.Name(), e.Name())
				} else if lowest > 0 {
					victims++
				}
			}
		}
		fixture.Equal(t, "victims with some utility were seen", victims > 1000, true)
	}
}

func TestEstimatesRideOnData(t *testing.T) {
	m, missed := pair(t, cedo.Settings{}, 2), ndncache.MustParseName("/missed")
	m.Caches[1].Publish(0, &ndncache.Data{Name: ndncache.MustParseName("/own")}, 0, false)
	m.Offer(1, "/idle", 1)
	m.Ask(0, "/missed", 0)
	m.Now = ndncache.Time(2 * time.Minute)
	m.Offer(0, "/missed", 1)
	fixture.Equal(t, "with no estimate, a tie keeps the victim", m.Offer(1, "/missed", 1), false)

	var reply ndncache.Data
	m.Caches[0].OnInterest(m.Now, &ndncache.Interest{Name: missed, Hops: 1}, &reply)
	fixture.Equal(t, "overheard with its estimate", m.Caches[1].OnData(m.Now, &reply, nil, 0), ndncache.Stored)
	fixture.Near(t, "the mean of the two", m.Caches[1].Priority(m.Now, missed)/m.Caches[0].Priority(m.Now, missed), 0.5, 1e-5)
	fixture.Equal(t, "own content stays", m.Has(1, "/own") && !m.Has(1, "/idle"), true)
}

func ExampleNetwork_Allocate() {
	network := cedo.Network{Nodes: 50, SlotsPerNode: 1, MeetingRate: cedo.MeetingRate(4900, 50, 1000*time.Second), Lifetime: 25 * time.Second}
	copies, satisfied, _ := network.Allocate([]float64{math.E, 1})
	fmt.Printf("%.0f copies meet %.0f%%\n", copies, 100*satisfied)
	// Output: [30 20] copies meet 93%
}
