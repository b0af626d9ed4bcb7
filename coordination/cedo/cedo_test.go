package cedo_test

import (
	"fmt"
	"log"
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
	type closedForms struct {
		Allocation []struct {
			Contents, Nodes int
			Zipf            float64
			Slots           int        `json:"slots_per_node"`
			Reach           float64    `json:"lambda_times_ttl"`
			Copies          [4]float64 `json:"replicas_rank_1_2_10_last"`
			Satisfied       float64    `json:"satisfied_share"`
		}
	}
	reference := fixture.JSON[closedForms](t, "reference/closed-forms.json")

	for _, want := range reference.Allocation {
		network := cedo.Network{
			Nodes:        want.Nodes,
			SlotsPerNode: want.Slots,
			MeetingRate:  want.Reach / 30,
			Lifetime:     30 * time.Second,
		}
		copies, satisfied, err := network.Allocate(fixture.Zipf(want.Contents, want.Zipf))
		fixture.Check(t, err)
		fixture.Near(t, "satisfied", satisfied, want.Satisfied, 1e-6)
		for i, rank := range []int{1, 2, 10, want.Contents} {
			fixture.Near(t, "copies", copies[rank-1], want.Copies[i], 1e-5)
		}
	}

	oneSlot := cedo.Network{Nodes: 1, SlotsPerNode: 1, MeetingRate: 1, Lifetime: 1}
	_, _, err := oneSlot.Allocate([]float64{1, 1})
	fixture.Fails(t, err, "do not fit")
}

// pair has two nodes, of which the second overhears.
func pair(t *testing.T, s cedo.Settings, capacity int) *mesh.Mesh {
	build := func(node ndncache.Node) (ndncache.Policy, error) { return cedo.New(node, s) }
	return mesh.New(t, build, ndncache.Node{Capacity: capacity}, ndncache.Node{Capacity: capacity, Overhear: true})
}

// The victim must be what a scan of the store would find, however the estimates have moved.
func TestTheVictimHasTheLowestUtilityNow(t *testing.T) {
	for _, fairness := range []float64{0, 0.5, 1} {
		m := pair(t, cedo.Settings{Fairness: fairness}, 8)
		cache := m.Caches[0]
		random := rand.New(rand.NewPCG(1, 1))

		withUtility := 0
		for range 5000 {
			m.Now = m.Now.Add(time.Duration(random.IntN(20)) * time.Second)
			name := strconv.Itoa(random.IntN(20))
			if random.IntN(3) > 0 {
				m.Ask(0, name, 0)
			} else {
				m.Offer(0, name, 1)
			}

			victim := cache.Policy().Evictor.Victim(m.Now)
			for entry := range cache.All() {
				lowest := cache.Priority(m.Now, victim.Name())
				other := cache.Priority(m.Now, entry.Name())
				if lowest > other*(1+1e-6) {
					t.Fatalf("fairness %v: %v is the victim, though %v is worth less",
						fairness, victim.Name(), entry.Name())
				}
				if lowest > 0 {
					withUtility++
				}
			}
		}
		fixture.Equal(t, "victims with some utility were seen", withUtility > 1000, true)
	}
}

func TestEstimatesRideOnData(t *testing.T) {
	const (
		asker    = 0
		listener = 1
	)
	m := pair(t, cedo.Settings{}, 2)
	m.Caches[listener].Publish(0, &ndncache.Data{Name: ndncache.MustParseName("/own")}, 0, false)
	m.Offer(listener, "/idle", 1)

	m.Ask(asker, "/missed", 0)
	m.Now = ndncache.Time(2 * time.Minute)
	m.Offer(asker, "/missed", 1)
	fixture.Equal(t, "with no estimate, a tie keeps the victim", m.Offer(listener, "/missed", 1), false)

	missed := ndncache.MustParseName("/missed")
	var reply ndncache.Data
	m.Caches[asker].OnInterest(m.Now, &ndncache.Interest{Name: missed, Hops: 1}, &reply)
	outcome := m.Caches[listener].OnData(m.Now, &reply, nil, 0)
	fixture.Equal(t, "overheard with its estimate", outcome, ndncache.Stored)

	merged := m.Caches[listener].Priority(m.Now, missed)
	original := m.Caches[asker].Priority(m.Now, missed)
	fixture.Near(t, "the mean of the two", merged/original, 0.5, 1e-5)
	fixture.Equal(t, "own content stays", m.Has(listener, "/own"), true)
	fixture.Equal(t, "idle content stays", m.Has(listener, "/idle"), false)
}

func ExampleNetwork_Allocate() {
	const nodes = 50
	network := cedo.Network{
		Nodes:        nodes,
		SlotsPerNode: 1,
		MeetingRate:  cedo.MeetingRate(4900, nodes, 1000*time.Second),
		Lifetime:     25 * time.Second,
	}
	copies, satisfied, err := network.Allocate([]float64{math.E, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f copies meet %.0f%%\n", copies, 100*satisfied)
	// Output: [30 20] copies meet 93%
}
