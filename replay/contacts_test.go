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

const (
	sparseNodes = 12
	producer    = 0
)

// A sparse network has nodes with no stores on an ideal radio. They make requests with a lifetime of 30 s.
type sparse struct {
	contacts []geo.Contact
	// requests are in order of time, each with how it ended in the replay.
	requests []replay.Request
}

func replaySparse(t *testing.T, terms, forwarding string) sparse {
	tracks := fixture.Must(geo.Generate(geo.Mobility{Nodes: sparseNodes, Side: 900, Duration: 4000 * time.Second}))(t)
	var movements strings.Builder
	fixture.Must(traceio.Write(&movements, &traceio.Trace{Tracks: tracks, End: 4000}, "bonnmotion"))(t)
	requests, log := drawRequests()

	s := parse(t, fmt.Sprintf(`
radios = [{ standard = "ideal", range = 100, delay = "0s" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"], roles = ["consumer"] }]
contents = [{ producers = "n/0" }]
requests = [{ log = %q, lifetime = "30s" %s }]
forwarding = { %s }`, fixture.Write(t, "n.movements", movements.String()), fixture.Write(t, "log.csv", log), terms, forwarding))
	outcomes := run(t, s, "none+lru")[0].Sample
	slices.SortFunc(outcomes, func(a, b replay.Request) int { return cmp.Compare(a.At, b.At) })

	satisfied := 0
	for i := range requests {
		requests[i].Satisfied = outcomes[i].Satisfied
		if outcomes[i].Satisfied {
			satisfied++
		}
	}
	fixture.Equal(t, "both outcomes are common", satisfied > 100 && satisfied < 1000, true)
	return sparse{contacts: fixture.Must(geo.Contacts(t.Context(), tracks, 100))(t), requests: requests}
}

// drawRequests has the consumers ask in turn, so that no two requests of one node are open at once.
func drawRequests() (requests []replay.Request, log string) {
	random := rand.New(rand.NewPCG(1, 1))
	log = "time,node,name\n"
	for i := range 1100 {
		at := geo.Seconds(3*i) + geo.Seconds(random.IntN(2000))/1000
		node := 1 + i%(sparseNodes-1)
		requests = append(requests, replay.Request{At: at, Node: node})
		log += fmt.Sprintf("%.3f,%d,/x/%d\n", at, node, i)
	}
	return requests, log
}

func joins(c geo.Contact, a, b int) bool { return int(c.A) == min(a, b) && int(c.B) == max(a, b) }

func (s *sparse) linked(a, b int, at geo.Seconds) bool {
	return slices.ContainsFunc(s.contacts, func(c geo.Contact) bool { return joins(c, a, b) && c.Up <= at && at < c.Down })
}

func (s *sparse) withinTwoHops(consumer int, at geo.Seconds) bool {
	for relay := range sparseNodes {
		if s.linked(consumer, relay, at) && s.linked(relay, producer, at) {
			return true
		}
	}
	return s.linked(consumer, producer, at)
}

// longestWithProducer is the longest stretch of contact while a request is open.
func (s *sparse) longestWithProducer(request replay.Request) geo.Seconds {
	var longest geo.Seconds
	for _, c := range s.contacts {
		if joins(c, producer, request.Node) {
			longest = max(longest, min(c.Down, request.At+30)-max(c.Up, request.At))
		}
	}
	return longest
}

func TestForwardingAgreesWithTheContactList(t *testing.T) {
	s := replaySparse(t, `, retry = "10s"`, `strategy = "multicast", hop_limit = 2`)
	for _, request := range s.requests {
		attempts := []geo.Seconds{request.At, request.At + 10, request.At + 20}
		want := slices.ContainsFunc(attempts, func(at geo.Seconds) bool { return s.withinTwoHops(request.Node, at) })
		fixture.Equal(t, fmt.Sprint("request ", request), request.Satisfied, want)
	}
}

// A hello comes within 80 ms and a list within 40 more, so 150 ms of contact suffice, and none never does.
func TestHellosAgreeWithTheContactList(t *testing.T) {
	s := replaySparse(t, "", `strategy = "hello", hello_delay = "20ms", list_delay = "10ms"`)
	for _, request := range s.requests {
		longest := s.longestWithProducer(request)
		if longest == 0 || longest > 0.15 {
			fixture.Equal(t, fmt.Sprint("request ", request), request.Satisfied, longest > 0)
		}
	}
}

// Node 0 has missed /a/missed, and then gets it and /a/plain. It later meets node 2,
// which asks for both, for time enough to send one: 200 kB take 1.6 s at 1 Mbps.
func TestTheSendingOrderMatters(t *testing.T) {
	contacts := fixture.Write(t, "contacts.csv", "a,b,up,down\n0,1,100,130\n0,2,200,203\n")
	log := fixture.Write(t, "log.csv", `time,node,name
0,0,/a/missed
101,0,/a/missed
102,0,/a/plain
190,2,/a/plain
191,2,/a/missed
230,1,/a/end
`)
	r := load(t, parse(t, fmt.Sprintf(`
radios = [{ name = "r", standard = "5g-d2d", mbps = 1, delay = "0s" }]
groups = [{ name = "n", trace = %q, radios = ["r"], store = 5, roles = ["consumer"] }]
contents = [{ producers = "n/1", size = 200000 }]
requests = [{ log = %q, lifetime = "30s" }]
forwarding = { strategy = "hello", hello_delay = "100ms", list_delay = "50ms" }`, contacts, log)))

	for spec, want := range map[string]string{"lce+lru": "/a/plain", "cedo": "/a/missed"} {
		var got []string
		watch := func(e replay.Event) {
			if e.Kind == "satisfied" && e.Node == "n/2" {
				got = append(got, e.Name)
			}
		}
		fixture.Must(r.Run(t.Context(), policies(t, spec), replay.RunOptions{Events: watch}))(t)
		fixture.Equal(t, spec+" delivers", fmt.Sprint(got), "["+want+"]")
	}
}
