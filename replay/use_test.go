package replay_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/uses"
	"github.com/ndnroam/ndnroam/replay"
)

func ExampleUse() {
	s, _ := replay.Use("maps")
	s.Groups = []replay.Group{{Name: "taxis", Trace: []string{"taxis.csv"}}}
	s.Contents[0].Size = 250_000
	s.Requests[0].Fallback = 7 * time.Second
	fmt.Println(s.Goal, s.Policies[1]) // and now replay.Load
	// Output: tiles lce+lru
}

// village is ten minutes of a use among a few cars and two units, with an update that is soon over.
func village(t testing.TB, use string) replay.Scenario {
	s := fixture.Must(replay.Use(use))(t)
	s.Duration = 10 * time.Minute
	s.Groups = []replay.Group{{Name: "cars", Generate: &geo.Mobility{Nodes: 6, Side: 1500}}}
	s.Assume.Roadside = new(2)
	s.Contents[0].Size = min(s.Contents[0].Size, 500_000)
	s.Contents[0].Count = min(s.Contents[0].Count, 20)
	return s
}

func requestsIn(events []replay.Event) (requests []string) {
	for _, e := range events {
		if e.Kind == "request" {
			requests = append(requests, fmt.Sprint(e.At, e.Node, e.Name))
		}
	}
	return requests
}

func TestEveryPolicyFacesTheSameRequestsOfEachUse(t *testing.T) {
	fixture.Long(t)
	for _, use := range uses.Names() {
		s := village(t, use)
		s.Assume.Channel = nil
		s.Requests[0].Pause *= 2
		r := load(t, s)
		bounds := boundsOf(t, r)
		fixture.Equal(t, use+" makes requests", bounds.Oracle.Requests > 0, true)
		for _, got := range append(runLoaded(t, r, everySpec()...), bounds.Oracle) {
			what := use + " under " + got.Policy
			fixture.Equal(t, what+": bytes asked for", got.RequestedBytes, bounds.Oracle.RequestedBytes)
			fixture.Equal(t, what+": requests that end", got.Satisfied+got.Expired, bounds.Oracle.Requests)
			fixture.Equal(t, what+": within the ceiling", got.Satisfied <= bounds.Ceiling, true)
			fixture.Equal(t, what+": stores", got.Inserts-got.Evictions-got.Erasures, got.Entries)
		}
	}
}

func TestARequestIsForTheObject(t *testing.T) {
	r := load(t, village(t, "maps"))
	got, uncached := runWithEvents(t, r, "none+lru")
	_, fetching := runWithEvents(t, r, "roam")
	fixture.Equal(t, "requests", int64(len(requestsIn(uncached))), got.Requests)
	fixture.Equal(t, "whether they are the same", slices.Equal(requestsIn(uncached), requestsIn(fetching)), true)
}

func TestNothingAssumedDependsOnTheWindowsLength(t *testing.T) {
	for _, use := range uses.Names() {
		s := fixture.Must(replay.Use(use))(t)
		s.Groups = village(t, use).Groups
		s.Duration = 10 * time.Minute
		short := load(t, s).Summary()
		s.Duration = 3 * time.Hour
		long := load(t, s).Summary()
		fixture.Equal(t, use, strings.Join(short.Assumed, "\n"), strings.Join(long.Assumed, "\n"))
		fixture.Equal(t, "notes and warnings", fmt.Sprint(short.Notes), "[]")
	}
}

func TestAUseWarnsOnlyOfWhatItsUserSet(t *testing.T) {
	s := fixture.Must(replay.Use("web"))(t)
	s.Groups = []replay.Group{{Trace: []string{fixture.Write(t, "contacts.csv", "a,b,up,down\n1,2,0,600\n")}}}
	fixture.Equal(t, "warnings", len(load(t, s).Summary().Warnings), 0)
	s.Assume.Range = 50
	fixture.Equal(t, "the warning", strings.HasPrefix(load(t, s).Summary().Warnings[0], "--range has no effect"), true)

	maps := fixture.Must(replay.Use("maps"))(t)
	maps.Groups = s.Groups
	_, err := replay.Load(t.Context(), maps)
	fixture.Fails(t, err, "the use maps", "no positions")
	_, err = replay.Use("map")
	fixture.Fails(t, err, `"maps"`)
}

func TestACellularLastResortMeetsWhatTheRadioCannot(t *testing.T) {
	for _, use := range []string{"maps", "update", "video", "web"} {
		s := village(t, use)
		s.Requests[0].Fallback = time.Second
		got := run(t, s, "lce+lru")[0]
		fixture.Equal(t, use+": expired", got.Expired, 0)
		fixture.Near(t, use+": the share kept off, which is neither all nor none", got.Offloaded(), 0.5, 0.49)

		s.Assume.Range = 0.01
		s.Assume.Channel = nil
		r := load(t, s)
		got = runLoaded(t, r, "none+lru")[0]
		fixture.Equal(t, use+": bytes by cellular with no radio", got.CellularBytes, got.RequestedBytes)
		oracle := boundsOf(t, r).Oracle
		fixture.Equal(t, use+": the oracle's", oracle.CellularBytes, oracle.RequestedBytes)
	}

	s := village(t, "traffic")
	s.Assume.Range = 0.01
	s.Assume.Channel = nil
	s.Requests[0].Fallback = time.Second
	got := run(t, s, "none+lru")[0]
	fixture.Equal(t, "whether some reports come", got.Satisfied > 0, true)
	fixture.Equal(t, "hops, by way of the mast", got.MeanHops, 2)
}

func TestTheCellularLinkReachesTheNodesOfAContactList(t *testing.T) {
	s := fixture.Must(replay.Use("web"))(t)
	s.Groups = []replay.Group{{Trace: []string{fixture.Write(t, "contacts.csv", "a,b,up,down\n1,2,0,5\n1,3,595,600\n")}}}
	s.Requests[0].Fallback = time.Second
	r := load(t, s)
	got := runLoaded(t, r, "none+lru")[0]
	fixture.Equal(t, "warnings", fmt.Sprint(r.Summary().Warnings), "[]")
	fixture.Equal(t, "bytes by cellular", got.CellularBytes, got.RequestedBytes)
}

func TestALogsURLsAreObjectsOfTheirLargestSize(t *testing.T) {
	const log = "time,node,name,size\n0,a,/search?q=bus,1\n1,a,https://example.org/a.js,20\n2,a,/100%.png,300\n" +
		"3,a,/a//b,4000\n4,a,/v.mp4,50000\n5,a,/v.mp4,7\n"
	s := village(t, "web")
	s.Requests[0].Log = fixture.Write(t, "log.csv", log)
	r := load(t, s)
	fixture.Equal(t, "dropped", len(r.Summary().Dropped), 0)
	fixture.Equal(t, "bytes", runLoaded(t, r, "none+lru")[0].RequestedBytes, 104_321)
}

func TestPlaybackCountsWhatIsSkipped(t *testing.T) {
	s := village(t, "video")
	s.Assume.Range = 0.01
	s.Assume.Channel = nil
	got := run(t, s, "lce+lru")[0]
	fixture.Equal(t, "videos shown", got.Playback.Shown, 0)
	fixture.Equal(t, "seconds skipped", got.Playback.Skipped, 2*float64(got.Requests))
	fixture.Equal(t, "the share with no picture", got.Playback.Interrupted(), 1)
}

func TestALogsClientsAreDealtToThosePresent(t *testing.T) {
	// Car 1 is there from 1,000 to 1,010 s, and cars 2 and 3 from 1,020 to 1,050 s.
	cars := fixture.Write(t, "cars.csv", "id,time,x,y\n1,1000,0,0\n1,1010,9,0\n2,1020,0,0\n2,1050,9,0\n3,1020,0,9\n3,1050,9,9\n")
	log := "time,node,name,size\n7,ann,/,9000\n22,ann,/a,1\n"
	for second := 30; second < 50; second++ {
		log += fmt.Sprint(second, ",ann,/b,1\n")
	}
	s := fixture.Must(replay.Use("web"))(t)
	s.Groups = []replay.Group{{Name: "log", Trace: []string{fixture.Write(t, "log.csv", log+"500,bob,/c,1\n")}}, {Name: "cars", Trace: []string{cars}}}
	s.ByNode = true
	r := load(t, s)
	fixture.Equal(t, "dropped", fmt.Sprint(r.Summary().Dropped), "map[request_of_absent_node:1 request_outside_replay:1]")

	dealings := map[[3]int64]bool{}
	options := replay.RunOptions{Seeds: []uint64{1, 2, 3, 4, 5, 6, 7, 8}}
	for _, got := range fixture.Must(r.Run(t.Context(), policies(t, "lce+lru"), options))(t) {
		dealings[[3]int64{got.Nodes[0].Requests, got.Nodes[1].Requests, got.Nodes[2].Requests}] = true
		fixture.Equal(t, "the home page's bytes", got.Nodes[0].RequestedBytes, 9000)
	}
	want := map[[3]int64]bool{{1, 20, 0}: true, {1, 0, 20}: true}
	fixture.Equal(t, fmt.Sprint("whether a client stays with one car in ", dealings), reflect.DeepEqual(dealings, want), true)
}

func TestTheWebReplaysARealLogOverPorto(t *testing.T) {
	s := fixture.Must(replay.Use("web"))(t)
	s.From, s.To = "09:00", "10:00"
	s.Groups = portoHour(t).Groups
	s.Requests[0].Log = fixture.Path(t, "data/requests/nasa-1995-08-01.csv")

	var want int64
	rows := fixture.Rows(t, "data/requests/nasa-1995-08-01.csv")
	for _, row := range rows {
		if row.Number("time") < 3600 {
			want++
		}
	}
	r := load(t, s)
	got := runLoaded(t, r, "lce+lru")[0]
	dropped := r.Summary().Dropped
	fixture.Equal(t, "requests", got.Requests+int64(dropped["request_of_absent_node"]), want)
	fixture.Equal(t, "the rest", int64(dropped["request_outside_replay"]), int64(len(rows))-want)
}

func TestStoresOfGigabytesAndPayloadsCostNoMemory(t *testing.T) {
	s := village(t, "update")
	s.Assume.StoreBytes = 1e12
	s.Contents[0].Size = 8e6
	s.Assume.Channel = nil
	s.Assume.Range = 2000
	r := load(t, s)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := runLoaded(t, r, "lce+lru")[0]
	runtime.ReadMemStats(&after)
	fixture.Equal(t, "bytes delivered", got.DeliveredBytes, 6*8e6)
	allocated := float64(after.TotalAlloc - before.TotalAlloc)
	fixture.Equal(t, fmt.Sprint("whether ", allocated, " B is under a tenth of what is held"), allocated < 8000*float64(got.Entries)/10, true)
}

// drawObjects gives a drawn scenario objects, versions or cells.
func drawObjects(random *rand.Rand, s *replay.Scenario) {
	c, r := &s.Contents[0], &s.Requests[0]
	c.Size = 1 + random.IntN(60_000)
	c.Segment = 2000 + random.IntN(6700)
	c.Release = time.Duration(random.IntN(30)) * time.Second
	c.VersionEvery = time.Duration(random.IntN(2)) * time.Minute
	r.Rate = 0.05
	switch random.IntN(4) {
	case 0:
		r.Arrivals = "once"
		c.Count = 2
	case 1:
		c.Cells = "tiles"
		c.Side = 200
	case 2:
		*c = replay.Contents{Cells: "reports", Side: 100, Freshness: time.Duration(1+random.IntN(60)) * time.Second}
		r.Ahead = new(40 * time.Second)
	}
}

func TestNoPolicyPassesTheCeilingWithObjectsOrCells(t *testing.T) {
	specs := []string{"lce+lru"}
	for _, p := range ndnroam.Policies() {
		specs = append(specs, p.Name)
	}
	random := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		s := drawScenario(random)
		drawObjects(random, &s)
		r := load(t, s)
		bounds := boundsOf(t, r)
		for _, got := range append(runLoaded(t, r, specs...), bounds.Oracle) {
			withinCeiling := got.Satisfied <= bounds.Ceiling
			balances := got.Satisfied+got.Expired == bounds.Oracle.Requests && got.PrefetchedUnusedBytes >= 0
			isFresh := got.Classes[0].MaxAge <= s.Contents[0].Freshness.Seconds()
			if !withinCeiling || !balances || !isFresh {
				t.Fatalf("%s under a ceiling of %d: %+v\nin %+v", got.Policy, bounds.Ceiling, got.Classes, s)
			}
		}
	}
}
