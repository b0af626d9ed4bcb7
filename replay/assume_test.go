package replay_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// partial leaves all to be assumed but its vehicles, and what replaces CARS and MORE.
const partial = `duration = "60s"
[assume]
range = 200
[[groups]]
name = "cars"
generate = { nodes = 6, side = 400 }
CARS
MORE`

// nodesTold returns what the policy is told of each group's first node.
func nodesTold(t *testing.T, r *replay.Replay) map[string]ndncache.Node {
	nodes := r.Nodes()
	told := map[string]ndncache.Node{}
	policy := policies(t, "lce+lru")[0]
	build := policy.Build
	policy.Build = func(node ndncache.Node) (ndncache.Policy, error) {
		if group, isFirst := strings.CutSuffix(nodes[node.ID].Name, "/0"); isFirst {
			told[group] = node
		}
		return build(node)
	}
	fixture.Must(r.Run(t.Context(), []replay.Policy{policy}, replay.RunOptions{}))(t)
	return told
}

func groupNames(r *replay.Replay) string {
	var names []string
	for _, g := range r.Summary().Groups {
		names = append(names, g.Name)
	}
	return strings.Join(names, " ")
}

// says reports whether any of some lines holds a text.
func says(lines []string, text string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, text) })
}

func TestAWrittenStoreStays(t *testing.T) {
	for _, c := range []struct {
		written  string
		capacity int
		inBytes  bool
	}{
		{written: "", capacity: 20},
		{written: "store = 7", capacity: 7},
		{written: "store = 0", capacity: 0},
		{written: "store_bytes = 0", capacity: 0},
		{written: "store_bytes = 4000", capacity: 4000, inBytes: true},
	} {
		r := load(t, parse(t, partial, "CARS", c.written, "MORE", ""))
		told := nodesTold(t, r)
		fixture.Equal(t, "capacity with "+c.written, told["cars"].Capacity, c.capacity)
		fixture.Equal(t, "in bytes with "+c.written, told["cars"].InBytes, c.inBytes)
		fixture.Equal(t, "a unit's capacity with "+c.written, told["roadside"].Capacity, 60)
		fixture.Equal(t, "a store is said to be assumed with "+c.written, says(r.Summary().Assumed, "store of 20"), c.written == "")
	}
}

// Each partial scenario must run as the one that spells out what it lacks.
func TestAssumptionsFillOnlyWhatIsMissing(t *testing.T) {
	const whole = `duration = "60s"
forwarding = { hop_limit = 3 }
contents = [{ freshness = "1h" }]
requests = [{}]
radios = [RADIO]
groups = [{ name = "cars", generate = { nodes = 6, side = 400 }, store = 20, CARS }, OTHERS]
wires = [WIRES]`
	const (
		usual  = `{ range = 200 }`
		asking = `radios = ["802.11p"], roles = ["consumer"]`
		unit   = `{ name = "roadside", count = 1, radios = ["802.11p"], store = 60, roles = ["station"] }, `
		origin = `{ name = "origin", count = 1, roles = ["producer"] }`
		wire   = `{ from = "roadside", to = "origin", delay = "10ms" }`
	)
	for name, c := range map[string]struct{ cars, more, radio, wholeCars, others, wires string }{
		"a radio named by its standard": {
			cars:      `radios = ["802.11b"]`,
			radio:     `{ standard = "802.11b", range = 200 }`,
			wholeCars: `radios = ["802.11b"], roles = ["consumer"]`,
			others:    strings.Replace(unit, "802.11p", "802.11b", 1) + origin,
			wires:     wire,
		},
		"vehicles that relay nothing": {
			cars:      `roles = ["leaf"]`,
			radio:     usual,
			wholeCars: `radios = ["802.11p"], roles = ["leaf", "consumer"]`,
			others:    unit + origin,
			wires:     wire,
		},
		"vehicles that produce": {
			cars:      `roles = ["consumer", "producer"]`,
			radio:     usual,
			wholeCars: `radios = ["802.11p"], roles = ["consumer", "producer"]`,
			others:    unit + `{ name = "origin", count = 1 }`,
			wires:     wire,
		},
		"a producer by the road": {
			more:      "[[groups]]\nname = 'kiosk'\nat = [[200, 200]]\nroles = ['producer']",
			radio:     usual,
			wholeCars: asking,
			others:    `{ name = "kiosk", at = [[200, 200]], radios = ["802.11p"], store = 20, roles = ["producer"] }`,
		},
		"a server without a radio": {
			more:      "[[groups]]\nname = 'origin'\ncount = 1\nroles = ['producer']\nradios = []\nstore = 0",
			radio:     usual,
			wholeCars: asking,
			others:    origin + ", " + unit,
			wires:     wire,
		},
	} {
		got := load(t, parse(t, partial+"\n[[requests]]", "CARS", c.cars, "MORE", c.more))
		want := load(t, parse(t, whole, "RADIO", c.radio, "CARS", c.wholeCars, "OTHERS", c.others, "WIRES", c.wires))
		fixture.Equal(t, name+": groups", groupNames(got), groupNames(want))
		areEqual := reflect.DeepEqual(runLoaded(t, got, "lce+lru"), runLoaded(t, want, "lce+lru"))
		fixture.Equal(t, name+": the results are equal", areEqual, true)
	}
}

func TestTheAssumedHopLimitIsSaidAndAWrittenOneIsNot(t *testing.T) {
	ownRadio := parse(t, line+"[assume]", "STANDARD", "ideal")
	fixture.Equal(t, "said", says(load(t, ownRadio).Summary().Assumed, "up to 3 hops"), true)

	ownLimit := parse(t, partial, "CARS", "", "MORE", "[forwarding]\nhop_limit = 5")
	fixture.Equal(t, "said of a written one", says(load(t, ownLimit).Summary().Assumed, "hops"), false)
}

func TestALogAloneKeepsItsTerms(t *testing.T) {
	// The producer is 10 ms away, so nothing comes within 5 ms.
	s := parse(t, "requests = [{ lifetime = '5ms' }]\n[assume]")
	s.Requests[0].Log = fixture.Write(t, "log.csv", "time,node,name\n1,a,/x/1\n2,a,/x/2\n3,b,/x/3\n")
	result := run(t, s, "none+lru")[0]
	fixture.Equal(t, "requests", result.Requests, 3)
	fixture.Equal(t, "expired", result.Expired, 3)
}
