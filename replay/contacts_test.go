package replay_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
	"github.com/ndnroam/ndnroam/traceio"
)

// A logged is one request, for the one content of node 0.
type logged struct {
	at   geo.Seconds
	node int32
}

// delayTolerant returns 12 nodes with no stores on an ideal radio, their contacts, and some requests with a lifetime of 30 s.
func delayTolerant(t *testing.T, terms, forwarding string) (*replay.Replay, []geo.Contact, []logged) {
	random, log := rand.New(rand.NewPCG(1, 1)), "time,node,name\n"
	var requests []logged
	for i := range 1100 { // no two of one node are open at once
		requests = append(requests, logged{geo.Seconds(3*i) + geo.Seconds(random.IntN(2000))/1000, int32(1 + i%11)})
		log += fmt.Sprintf("%.3f,%d,/x/%d\n", requests[i].at, requests[i].node, i)
	}
	tracks := fixture.Must(geo.Generate(geo.Mobility{Nodes: 12, Side: 900, Duration: 4000 * time.Second}))(t)
	var file strings.Builder
	fixture.Must(traceio.Write(&file, &traceio.Trace{Tracks: tracks, End: 4000}, "bonnmotion"))(t)
	r := fixture.Must(replay.Load(t.Context(), parse(t, fmt.Sprintf(`
radios = [{ standard = "ideal", range = 100, delay = "0s" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"], roles = ["consumer"] }]
contents = [{ producers = "n/0" }]
requests = [{ log = %q, lifetime = "30s" %s }]
forwarding = { %s }`, fixture.Write(t, "n.movements", file.String()), fixture.Write(t, "log.csv", log), terms, forwarding))))(t)
	return r, fixture.Must(geo.Contacts(t.Context(), tracks, 100))(t), requests
}

// outcomes returns whether each request was satisfied, in order of time.
func outcomes(t *testing.T, r *replay.Replay) []replay.Request {
	sample := fixture.Must(r.Run(t.Context(), policies(t, "none+lru"), replay.RunOptions{}))(t)[0].Sample
	return slices.SortedFunc(slices.Values(sample), func(a, b replay.Request) int { return cmp.Compare(a.At, b.At) })
}

func TestForwardingAgreesWithTheContactList(t *testing.T) {
	r, contacts, requests := delayTolerant(t, `, retry = "10s"`, `strategy = "multicast", hop_limit = 2`)
	got, satisfied := outcomes(t, r), 0
	for i, q := range requests {
		want := false
		for at := q.at; at < q.at+29; at += 10 {
			linked := func(a, b int32) bool {
				return slices.ContainsFunc(contacts, func(c geo.Contact) bool { return c.A == min(a, b) && c.B == max(a, b) && c.Up <= at && at < c.Down })
			}
			for relay := range int32(12) {
				want = want || linked(q.node, relay) && (relay == 0 || linked(relay, 0))
			}
		}
		if fixture.Equal(t, fmt.Sprint("request ", q), got[i].Satisfied, want); want {
			satisfied++
		}
	}
	fixture.Equal(t, "both outcomes are common", satisfied > 100 && satisfied < 1000, true)
}

// A hello comes within 80 ms and a list within 40 more, so 150 ms of contact suffice, and none never does.
func TestHellosAgreeWithTheContactList(t *testing.T) {
	r, contacts, requests := delayTolerant(t, "", `strategy = "hello", hello_delay = "20ms", list_delay = "10ms"`)
	got, satisfied := outcomes(t, r), 0
	for i, q := range requests {
		longest := geo.Seconds(0)
		for _, c := range contacts {
			if c.A == 0 && c.B == q.node {
				longest = max(longest, min(c.Down, q.at+30)-max(c.Up, q.at))
			}
		}
		if longest == 0 || longest > 0.15 {
			fixture.Equal(t, fmt.Sprint("request ", q), got[i].Satisfied, longest > 0)
		}
		if got[i].Satisfied {
			satisfied++
		}
	}
	fixture.Equal(t, "both outcomes are common", satisfied > 100 && satisfied < 1000, true)
}

// Node 0 has missed /a/missed, and then gets it and /a/plain. It later meets node 2,
// which asks for both, for time enough to send one: 200 kB take 1.6 s at 1 Mbps.
func TestTheSendingOrderMatters(t *testing.T) {
	contacts := fixture.Write(t, "contacts.csv", "a,b,up,down\n0,1,100,130\n0,2,200,203\n")
	log := fixture.Write(t, "log.csv", "time,node,name\n0,0,/a/missed\n101,0,/a/missed\n102,0,/a/plain\n190,2,/a/plain\n191,2,/a/missed\n230,1,/a/end\n")
	r := fixture.Must(replay.Load(t.Context(), parse(t, fmt.Sprintf(`
radios = [{ name = "r", standard = "5g-d2d", mbps = 1, delay = "0s" }]
groups = [{ name = "n", trace = %q, radios = ["r"], store = 5, roles = ["consumer"] }]
contents = [{ producers = "n/1", size = 200000 }]
requests = [{ log = %q, lifetime = "30s" }]
forwarding = { strategy = "hello", hello_delay = "100ms", list_delay = "50ms" }`, contacts, log))))(t)
	for spec, want := range map[string]string{"lce+lru": "/a/plain", "cedo": "/a/missed"} {
		var got []string
		fixture.Must(r.Run(t.Context(), policies(t, spec), replay.RunOptions{Events: func(e replay.Event) {
			if e.Kind == "satisfied" && e.Node == "n/2" {
				got = append(got, e.Name)
			}
		}}))(t)
		fixture.Equal(t, spec+" delivers", fmt.Sprint(got), "["+want+"]")
	}
}
