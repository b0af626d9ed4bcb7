package roam_test

import (
	"fmt"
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
	m, random := mesh.New(t, roam.New, ndncache.Node{Capacity: 5, Consumer: true}), rand.New(rand.NewPCG(1, 1))
	for _, prefix := range []string{"/old/", "/new/"} {
		before := m.Caches[0].Stats().Hits
		for range 4000 {
			name := fmt.Sprint("/rare/", random.IntN(100_000))
			if random.IntN(2) == 0 {
				name = fmt.Sprint(prefix, random.IntN(5))
			}
			if m.Ask(0, name, 0); !m.Has(0, name) {
				m.Offer(0, name, 0)
			}
		}
		fixture.Near(t, prefix+" hit ratio", float64(m.Caches[0].Stats().Hits-before)/4000, 0.5, 0.035)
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
	s := fixture.Must(replay.ParseScenario("meeting", strings.NewReader(fmt.Sprintf(`
radios = [{ standard = "ideal" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"], store = 1, roles = ["consumer"] }]
contents = [{ producers = "n/2", size = 5000 }]
requests = [{ log = %q }]`,
		fixture.Write(t, "contacts.csv", "a,b,up,down\n0,2,0,10\n0,1,50,70\n"), fixture.Write(t, "log.csv", "time,node,name\n1,0,/a\n2,1,/a\n100,1,/a\n")))))(t)
	results := fixture.Must(fixture.Must(replay.Load(t.Context(), s))(t).Run(t.Context(), []replay.Policy{{Build: fixture.Must(ndnroam.Parse("lce+lru"))(t)}, {Build: roam.New}}, replay.RunOptions{}))(t)
	fixture.Equal(t, "satisfied under lce+lru and roam", [2]int64{results[0].Satisfied, results[1].Satisfied}, [2]int64{1, 2})
	fixture.Equal(t, "the fetch is control traffic", results[1].ControlBytes > 5000 && results[1].Links[0].DataBytes == results[0].Links[0].DataBytes, true)
	fixture.Equal(t, "and no lookup", results[1].Lookups, results[0].Lookups)
}

func ExampleNew() {
	cache, _ := ndncache.New[string](ndncache.Node{Capacity: 1, Consumer: true}, roam.New, nil)
	for _, uri := range []string{"/news", "/news", "/once", "/news"} {
		interest := ndncache.Interest{Name: ndncache.MustParseName(uri)}
		if _, hit := cache.OnInterest(0, &interest, nil); !hit {
			fmt.Println(uri, cache.OnData(0, &ndncache.Data{Name: interest.Name}, &interest, ""))
		}
	}
	// Output:
	// /news stored
	// /once refused
}
