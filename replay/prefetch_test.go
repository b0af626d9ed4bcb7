package replay_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
	"github.com/ndnroam/ndnroam/replay"
)

// A hoover fetches three names from node 1, as the replay starts.
type hoover struct{}

func (hoover) Receive(ndncache.Time, ndncache.NodeID, []byte, ndncache.Sender) error { return nil }

func (hoover) Tick(_ ndncache.Time, out ndncache.Sender) ndncache.Time {
	for _, uri := range []string{"/a", "/b", "/c"} {
		out.(ndncache.Fetcher).Fetch(1, ndncache.MustParseName(uri))
	}
	return ndncache.Never
}

func TestPrefetchedBytesAndThoseNeverUsed(t *testing.T) {
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.FIFO(), Coordinator: hoover{}}, nil
	}
	// The three come at 2 ms. The car asks for /c while it is on its way, for /a twice, and for /b after the end.
	log := fixture.Write(t, "log.csv", "time,node,name,size\n0,unit,/x,1\n0.001,car,/c,400\n5,car,/a,100\n6,car,/a,100\n99,car,/b,20\n")
	contacts := fixture.Write(t, "contacts.csv", "a,b,up,down\ncar,unit,0,100\n")
	scenario := fmt.Sprintf(`
duration = "10s"
radios = [{ standard = "ideal" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"], store = 3, roles = ["consumer"] }]
contents = [{ producers = "n/unit" }]
requests = [{ log = %q }]`, contacts, log)

	for store, unused := range map[string]int64{
		"store = 3": 20,
		"store = 2": 120, // /a is evicted unused, and a request brings it again
	} {
		r := load(t, parse(t, scenario, "store = 3", store))
		got := fixture.Must(r.Run(t.Context(), []replay.Policy{{Build: build}}, replay.RunOptions{}))(t)[0]
		fixture.Equal(t, "prefetched", got.PrefetchedBytes, 520)
		fixture.Equal(t, "never used with "+store, got.PrefetchedUnusedBytes, unused)
	}
}
