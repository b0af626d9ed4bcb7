package replay_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// july1 is 08:00 in Porto, and 07:00 UTC.
const july1 = 1372662000

// taxi has the Porto set's taxi 5 drive for ten minutes from each of some times.
func taxi(starts ...int) string {
	content := "TAXI_ID,TIMESTAMP,POLYLINE\n"
	for _, start := range starts {
		points := make([]string, 41)
		for i := range points {
			points[i] = fmt.Sprintf("[-8.6,41.1%03d]", i)
		}
		content += fmt.Sprintf("5,%d,\"[%s]\"\n", start, strings.Join(points, ","))
	}
	return content
}

// requestsFrom has taxi 5 ask so many times, once a minute.
func requestsFrom(start, count int) (rows string) {
	for i := range count {
		rows += fmt.Sprintf("%d,5,/x/%d\n", start+30+60*i, i)
	}
	return rows
}

func scenarioOf(t *testing.T, traces ...string) replay.Scenario {
	s := replay.Scenario{Assume: new(replay.Assumptions), From: "08:00", To: "08:10"}
	for i, content := range traces {
		path := filepath.Join(t.TempDir(), fmt.Sprint(i, ".csv"))
		fixture.Check(t, os.WriteFile(path, []byte(content), 0o600))
		s.Groups = append(s.Groups, replay.Group{Trace: []string{path}})
	}
	return s
}

func TestAllTracesShareOneWindow(t *testing.T) {
	const headings, hour, day = "time,node,name\n", 3600, 86400
	for name, c := range map[string]struct{ taxi, log string }{
		"a log that has nothing then in UTC": {taxi: taxi(july1), log: requestsFrom(july1, 7)},
		"a log that has others then in UTC":  {taxi: taxi(july1), log: requestsFrom(july1, 7) + requestsFrom(july1+hour, 3)},
		"a log that starts a day earlier":    {taxi: taxi(july1), log: requestsFrom(july1-day, 3) + requestsFrom(july1, 7)},
		"taxis that start a day earlier":     {taxi: taxi(july1-day+300, july1), log: requestsFrom(july1, 7)},
	} {
		fromStdin := scenarioOf(t, "", c.taxi)
		fromStdin.Groups[0].Trace = []string{"-"}
		fromStdin.Groups[0].Stdin = strings.NewReader(headings + c.log)
		for _, s := range []replay.Scenario{scenarioOf(t, c.taxi, headings+c.log), scenarioOf(t, headings+c.log, c.taxi), fromStdin} {
			r := load(t, s)
			fixture.Equal(t, name+": start", r.Summary().Start, "2013-07-01 08:00:00 WEST")
			fixture.Equal(t, name+": length", r.Summary().Duration, 600)
			fixture.Equal(t, name+": requests", runLoaded(t, r, "lce+lru")[0].Requests, 7)
		}
	}
}

func TestAZoneOfOneTraceDoesNotMoveItsWindow(t *testing.T) {
	s := scenarioOf(t, taxi(july1), "time,node,name\n"+requestsFrom(july1, 7)+requestsFrom(july1+3600, 3))
	s.Groups[1].Timezone = "UTC"
	fixture.Equal(t, "requests", run(t, s, "lce+lru")[0].Requests, 7)
}

func TestTracesOfOtherDatesAreAlignedByTimeOfDay(t *testing.T) {
	const year = 365 * 86400
	r := load(t, scenarioOf(t, taxi(july1), "time,node,name\n"+requestsFrom(july1+year, 7)))
	fixture.Equal(t, "requests", runLoaded(t, r, "lce+lru")[0].Requests, 7)
	fixture.Fails(t, errors.New(fmt.Sprint(r.Summary().Notes)), "2014-07-01", "aligned by time of day")
}

func TestAReadingOptionNeedsOneTraceThatHeedsIt(t *testing.T) {
	s := scenarioOf(t, taxi(july1), "lat,lon\n41.1,-8.6\n")
	for i := range s.Groups {
		s.Groups[i].MaxSpeed = 90
		s.Groups[i].RouteTypes = "bus"
	}
	fixture.Equal(t, "warnings", fmt.Sprint(load(t, s).Summary().Warnings), "[--route-types has no effect: no trace has a use for it]")
}

func TestAircraftKeepTheirOwnSpeedLimitInAScenario(t *testing.T) {
	s := scenarioOf(t, "time,icao24,lat,lon\n0,a,47,8\n10,a,47.02,8\n20,a,47.04,8\n")
	s.From, s.To = "", ""
	fixture.Equal(t, "dropped", len(load(t, s).Summary().Dropped), 0)
}

func TestAWindowThatIsNotSharedIsWarnedOf(t *testing.T) {
	ownWindow := func(s *replay.Scenario) {
		s.Groups[0].From = "08:02"
		s.Groups[0].To = "08:04"
	}
	alone := scenarioOf(t, taxi(july1))
	ownWindow(&alone)
	fixture.Fails(t, errors.New(fmt.Sprint(load(t, alone).Summary().Warnings)), "from has no effect", "to has no effect")

	two := scenarioOf(t, taxi(july1), taxi(july1+60))
	ownWindow(&two)
	fixture.Equal(t, "warned if each has a window", says(load(t, two).Summary().Warnings, "has a window"), false)
	two.From = ""
	two.To = ""
	fixture.Equal(t, "warned", says(load(t, two).Summary().Warnings, "0.csv has a window and 1.csv has none"), true)
}

func TestATraceThatIsGivenTwiceIsWarnedOf(t *testing.T) {
	s := scenarioOf(t, taxi(july1))
	s.Groups = append(s.Groups, s.Groups[0])
	fixture.Equal(t, "warned", says(load(t, s).Summary().Warnings, "each node is there twice"), true)
}

func TestUnitsForNodesThatComeTooLateAreNoted(t *testing.T) {
	// One node is there from the start, and twelve more after 100 s, which makes a second unit.
	rows := "id,time,x,y\nearly,0,0,0\nearly,200,900,0\n"
	for i := range 12 {
		rows += fmt.Sprintf("late%d,100,0,%d\nlate%d,200,900,%d\n", i, i, i, i)
	}
	s := replay.Scenario{Assume: new(replay.Assumptions), Groups: []replay.Group{{Trace: []string{fixture.Write(t, "f.csv", rows)}}}}
	const note = "all 13 nodes of the window, of which 1 appear"
	fixture.Equal(t, "noted of the whole", says(load(t, s).Summary().Notes, "number of units"), false)
	s.Duration = time.Minute
	fixture.Equal(t, "noted of a minute", says(load(t, s).Summary().Notes, note), true)
}
