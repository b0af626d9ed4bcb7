package roam_test

import (
	"fmt"
	"log"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/coordination/roam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// Alone, the best that a store can do is to keep the most popular, also after they change.
func TestAloneItLearnsWhatIsPopular(t *testing.T) {
	const requests = 4000
	m := mesh.New(t, roam.New, ndncache.Node{Capacity: 5, Consumer: true})
	random := rand.New(rand.NewPCG(1, 1))

	for _, prefix := range []string{"/old/", "/new/"} {
		hitsBefore := m.Caches[0].Stats().Hits
		for range requests {
			name := fmt.Sprint("/rare/", random.IntN(100_000))
			if random.IntN(2) == 0 {
				name = fmt.Sprint(prefix, random.IntN(5))
			}
			m.Ask(0, name, 0)
			if !m.Has(0, name) {
				m.Offer(0, name, 0)
			}
		}
		hits := m.Caches[0].Stats().Hits - hitsBefore
		fixture.Near(t, prefix+" hit ratio", float64(hits)/requests, 0.5, 0.035)
	}
}

func TestOwnContentGivesWayOnlyToOwnContent(t *testing.T) {
	m := mesh.New(t, roam.New, ndncache.Node{Capacity: 1, Consumer: true})
	for _, uri := range []string{"/own/1", "/own/2"} {
		m.Caches[0].Publish(0, &ndncache.Data{Name: ndncache.MustParseName(uri)}, 0, false)
		for range 100 {
			m.Ask(0, "/popular", 0)
			m.Offer(0, "/popular", 0)
		}
		fixture.Equal(t, uri+" is held", m.Has(0, uri), true)
	}
}

// Node 1 asks in vain for /a, and later passes node 0, which got it from the producer. It then asks again, alone.
func TestItFetchesFromWhomItMeets(t *testing.T) {
	contacts := fixture.Write(t, "contacts.csv", "a,b,up,down\n0,2,0,10\n0,1,50,70\n")
	requests := fixture.Write(t, "log.csv", "time,node,name\n1,0,/a\n2,1,/a\n100,1,/a\n")
	text := fmt.Sprintf(`
radios = [{ standard = "ideal" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"], store = 1, roles = ["consumer"] }]
contents = [{ producers = "n/2", size = 5000 }]
requests = [{ log = %q }]`, contacts, requests)
	scenario := fixture.Must(replay.ParseScenario("meeting", strings.NewReader(text)))(t)
	loaded := fixture.Must(replay.Load(t.Context(), scenario))(t)

	policies := []replay.Policy{
		{Build: fixture.Must(ndnroam.Parse("lce+lru"))(t)},
		{Build: roam.New},
	}
	results := fixture.Must(loaded.Run(t.Context(), policies, replay.RunOptions{}))(t)
	baseline, ours := results[0], results[1]

	fixture.Equal(t, "satisfied under lce+lru", baseline.Satisfied, 1)
	fixture.Equal(t, "satisfied under roam", ours.Satisfied, 2)
	fixture.Equal(t, "the fetch is control traffic", ours.ControlBytes > 5000, true)
	fixture.Equal(t, "and no Data traffic", ours.Links[0].DataBytes, baseline.Links[0].DataBytes)
	fixture.Equal(t, "and no lookup", ours.Lookups, baseline.Lookups)
}

func ExampleNew() {
	cache, err := ndncache.New[string](ndncache.Node{Capacity: 1, Consumer: true}, roam.New, nil)
	if err != nil {
		log.Fatal(err)
	}

	for _, uri := range []string{"/news", "/news", "/once", "/news"} {
		name := ndncache.MustParseName(uri)
		interest := ndncache.Interest{Name: name}
		_, hit := cache.OnInterest(0, &interest, nil)
		if !hit {
			outcome := cache.OnData(0, &ndncache.Data{Name: name}, &interest, "a packet")
			fmt.Println(uri, outcome)
		}
	}
	// Output:
	// /news stored
	// /once refused
}
