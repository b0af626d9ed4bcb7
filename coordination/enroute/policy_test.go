package enroute_test

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// A car asks at unit 0 and leaves in mid-transfer, then asks again at unit 1. The wires are
//
//	source - core/0 - core/1 - core/2 - unit 0
//	                              \---- unit 1
const drive = `
radios = [{ name = "r", range = 100 }]
groups = [
  { name = "car", trace = TRACK, radios = ["r"], roles = ["consumer", "leaf"] },
  { name = "unit", at = [[0, 0], [1000, 0]], radios = ["r"], roles = ["station"] },
  { name = "core", count = 3, store = 1 },
  { name = "source", count = 1, roles = ["producer"] },
]
wires = [{ from = "core" }, { from = "source", to = "core/0" }, { from = "unit", to = "core/2" }]
contents = [{ size = 3000000 }]
requests = [{ log = LOG, lifetime = "100s", retry = "30s" }]
forwarding = { strategy = "shortest" }
`

func TestAFileIsParkedAndFetchedFromThere(t *testing.T) {
	track := fixture.Write(t, "car.movements", "0 90 0 2 110 0 25 1000 0 100 1000 0\n")
	log := fixture.Write(t, "log.csv", "time,node,name\n0,0,/mail/1\n")
	text := strings.NewReplacer("TRACK", strconv.Quote(track), "LOG", strconv.Quote(log)).Replace(drive)
	scenario := fixture.Must(replay.ParseScenario("drive", strings.NewReader(text)))(t)
	loaded := fixture.Must(replay.Load(t.Context(), scenario))(t)

	cases := []struct {
		spec         string
		copies, hops int
	}{
		{spec: "enroute:budget=0", copies: 0, hops: 5},
		{spec: "enroute:budget=1", copies: 1, hops: 4}, // lifetimes tie, so the first stop is taken
		{spec: "enroute:budget=2.5", copies: 2, hops: 3},
		{spec: "enroute:budget=3,price=2", copies: 1, hops: 4},
		{spec: "enroute:budget=1,choose=optimal", copies: 1, hops: 2},
		{spec: "enroute:budget=0,choose=every", copies: 3, hops: 2},
		{spec: "enroute:hold=100ms", copies: 0, hops: 5}, // the temporary copies have gone
	}
	for _, c := range cases {
		build := fixture.Must(ndnroam.Parse(c.spec))(t)
		results := fixture.Must(loaded.Run(t.Context(), []replay.Policy{{Build: build}}, replay.RunOptions{}))(t)
		got := results[0]
		fixture.Equal(t, c.spec+": satisfied", got.Satisfied, 1)
		fixture.Equal(t, c.spec+": copies", int(got.Inserts), c.copies)
		fixture.Equal(t, c.spec+": hops", int(got.MeanHops), c.hops)
	}
}

func TestThePostOfficeForgetsCopiesThatHaveGone(t *testing.T) {
	const (
		station = 0
		keeper  = 1
	)
	for _, noticeLost := range []bool{false, true} {
		build := fixture.Must(ndnroam.Parse("enroute:personal=mail"))(t)
		m := mesh.New(t, build, ndncache.Node{Station: true}, ndncache.Node{Capacity: 1})
		askStation := func() (toward uint64, hinted bool) {
			return m.Ask(station, "/mail", 1).Tags.Get(ndncache.Toward)
		}

		m.Offer(keeper, "/mail", 1)
		m.Caches[keeper].OnUndelivered(0, &ndncache.Data{Name: ndncache.MustParseName("/mail")})
		m.RunTo(2 * time.Second)
		toward, _ := askStation()
		fixture.Equal(t, "the keeper", toward, keeper)

		m.Down[keeper] = noticeLost
		m.Offer(keeper, "/web", 1) // evicts the mail
		m.RunTo(3 * time.Second)
		_, hinted := askStation()
		fixture.Equal(t, "hinted after the eviction", hinted, noticeLost)
		_, hinted = askStation()
		fixture.Equal(t, "hinted after two tries", hinted, false)
	}
}
