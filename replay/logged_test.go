package replay_test

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// logged has a van that is there from 0 to 100 s and a bike from 20 to 40 s, and replays the rows of a log.
func logged(t *testing.T, rows string) replay.Scenario {
	const fleet = "id,time,x,y\nvan,0,500,500\nvan,100,510,500\nbike,20,500,500\nbike,40,505,500\n"
	return replay.Scenario{
		Assume:   new(replay.Assumptions),
		Groups:   []replay.Group{{Trace: []string{fixture.Write(t, "fleet.csv", fleet)}}},
		Requests: []replay.Requests{{Log: fixture.Write(t, "log.csv", "time,node,name\n"+rows)}},
	}
}

func TestEveryLoggedRequestIsMadeOrCounted(t *testing.T) {
	s := logged(t, "5,van,/a\n10,bike,/a\n20,bike,/b\n30,tram,/a\n40,bike,/a\n41,bike,/c\n60,van,/a\n90,van,/d\n")
	s.Duration = time.Minute
	r := load(t, s)
	fixture.Equal(t, "made", runLoaded(t, r, "lce+lru")[0].Requests, 3)
	fixture.Equal(t, "dropped", text.Tally(r.Summary().Dropped),
		"2 request_of_absent_node, 2 request_outside_replay, 1 request_of_unknown_node")
	fixture.Equal(t, "warned", says(r.Summary().Warnings, "3 of the 6 requests of log.csv are left out"), true)
}

func TestAReplayWithoutRequestsIsRefused(t *testing.T) {
	_, err := replay.Load(t.Context(), logged(t, "70,bike,/a\n80,bike,/b\n"))
	fixture.Fails(t, err, "no request is made", "2 request_of_absent_node")

	early := logged(t, "5,van,/a\n")
	early.Warmup = 10 * time.Second
	_, err = replay.Load(t.Context(), early)
	fixture.Fails(t, err, "no request is made after the warm-up")

	gone := logged(t, "")
	gone.Groups[0].Name = "fleet"
	gone.Requests = []replay.Requests{{Consumers: []string{"fleet/bike"}}}
	gone.Warmup = 50 * time.Second
	_, err = replay.Load(t.Context(), gone)
	fixture.Fails(t, err, "no request is made after the warm-up")
}

func TestAnIDOfTwoConsumersIsWarnedOf(t *testing.T) {
	s := logged(t, "5,van,/a\n")
	s.Groups = append(s.Groups, s.Groups[0])
	fixture.Equal(t, "warned", says(load(t, s).Summary().Warnings, `"group1/van" and "group2/van" have one ID`), true)
}
