package replay_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

// roomy has a comment for each table, where keys can be put.
const roomy = `duration = "20s"
#top
[[radios]]
name = "r"
#radio
[[groups]]
name = "cars"
radios = ["r"]
store = 3
roles = ["consumer"]
#cars
[groups.generate]
nodes = 6
side = 900
#generate
[[groups]]
name = "unit"
at = [[450, 450]]
radios = ["r"]
roles = ["producer"]
[[contents]]
#contents
[[requests]]
#requests
[forwarding]
#forwarding
[assume]
#assume
`

// Each key must be warned of with its line, and the warning must be true.
func TestAKeyWithoutEffectIsWarnedOf(t *testing.T) {
	log := fixture.Write(t, "log.csv", "time,node,name\n1,0,/x/1\n2,1,/x/1\n30,1,/x/2\n")
	withLog := fmt.Sprintf("log = '%s'", log)
	for _, c := range []struct{ table, beside, key string }{
		{table: "#top", key: `date = "2024-05-13"`},
		{table: "#top", key: `timezone = "Europe/Rome"`},
		{table: "#top", key: `from = "09:00"`},
		{table: "#radio", key: "ghz = 5.9"},
		{table: "#radio", key: "station_mbps = 12"},
		{table: "#radio", key: "detection_dbm = -90"},
		{table: "#radio", beside: `standard = "ideal"`, key: "queue = 1"},
		{table: "#radio", beside: "standard = '5g-d2d'\nrange = 300", key: "power_dbm = -20"},
		{table: "#radio", beside: "standard = '5g-d2d'\nrange = 300", key: "station_mbps = 0.01"},
		{table: "#radio", key: "noise_figure_db = 20"},
		{table: "#radio", key: "carrier_sense_dbm = -60"},
		{table: "#radio", key: `decoder = "hard"`},
		{table: "#radio", key: "adapt_rate = true"},
		{table: "#radio", beside: `channel = "disc"`, key: "power_dbm = -20"},
		{table: "#radio", beside: `channel = "open"`, key: "range = 30"},
		{table: "#radio", beside: `channel.model = "open"`, key: "channel.exponent = 5"},
		{table: "#radio", beside: `channel.model = "urban"`, key: "channel.height = 0.2"},
		{table: "#radio", beside: `channel.fading = "rayleigh"`, key: "channel.m = 9"},
		{table: "#radio", beside: `channel.model = "disc"`, key: "channel.shadowing_db = 9"},
		{table: "#radio", beside: `standard = "5g-sidelink"`, key: "keep = 0.8"},
		{table: "#radio", beside: "standard = '5g-sidelink'\nnumerology = 0", key: "retries = 9"},
		{table: "#assume", key: `channel = "urban"`},
		{table: "#forwarding", beside: `strategy = "random"`, key: `relay_timer = "distance"`},
		{table: "#cars", key: `gaps = "hold"`},
		{table: "#cars", key: `place = "grid"`},
		{table: "#cars", key: `pick_by = "first"`},
		{table: "#cars", key: "stay = true"},
		{table: "#generate", key: `turn = "1s"`},
		{table: "#generate", key: "block = 10"},
		{table: "#generate", key: `duration = "5s"`},
		{table: "#generate", key: `duration = "10h"`},
		{table: "#contents", key: `chunk_time = "1s"`},
		{table: "#requests", key: `retry = "4s"`},
		{table: "#requests", key: `drift = "1h"`},
		{table: "#requests", beside: withLog, key: "rate = 9"},
		{table: "#requests", beside: withLog, key: "zipf = 0"},
		{table: "#forwarding", key: `hello_delay = "5s"`},
		{table: "#forwarding", beside: `strategy = "multicast"`, key: `route_lifetime = "1ms"`},
		{table: "#forwarding", beside: `strategy = "random"`, key: `jitter = "1s"`},
		{table: "#forwarding", beside: `jitter = "0s"`, key: "give_way = 9"},
		{table: "#forwarding", beside: `strategy = "hello"`, key: "overhear = true"},
		{table: "#forwarding", beside: `strategy = "hello"`, key: "hop_limit = 1"},
		{table: "#assume", key: "range = 50"},
		{table: "#assume", key: "store = 0"},
		{table: "#assume", key: "roadside = 4"},
	} {
		without := load(t, parse(t, roomy, c.table, "\n"+c.beside))
		with := load(t, parse(t, roomy, c.table, c.key+"\n"+c.beside))

		before, _, _ := strings.Cut(roomy, c.table)
		key, _, _ := strings.Cut(strings.TrimPrefix(c.key, "channel."), " ")
		warning := fmt.Sprintf("test.toml:%d: %s has no effect", strings.Count(before, "\n")+1, key)
		fixture.Equal(t, warning, says(with.Summary().Warnings, warning), true)
		fixture.Equal(t, "warnings without "+key, fmt.Sprint(without.Summary().Warnings), "[]")
		areEqual := reflect.DeepEqual(runLoaded(t, with, "lce+lru"), runLoaded(t, without, "lce+lru"))
		fixture.Equal(t, "the results are equal with "+c.key, areEqual, true)
	}
}

func TestATableWithoutEffectIsWarnedOf(t *testing.T) {
	const wire = "[[wires]]\nfrom = 'cars'\nto = 'unit'\n"
	for more, warning := range map[string]string{
		"[[radios]]\nname = 'spare'":  `the radio "spare" has no effect`,
		"[[contents]]\nname = 'maps'": `nobody asks for the contents "maps"`,
		"[[wires]]\nfrom = 'unit'":    "table 1 has no effect",
		wire + wire + "mbps = 1":      "table 2 has no effect on 6 of its pairs",
	} {
		r := load(t, parse(t, roomy+more, "#requests", "contents = 'content'"))
		fixture.Equal(t, warning, says(r.Summary().Warnings, warning), true)
	}
}

func TestHavingNoStoreIsWarnedOfUnlessItIsMeant(t *testing.T) {
	for written, isWarnedOf := range map[string]bool{"": true, "store = 0": false} {
		r := load(t, parse(t, roomy, "store = 3", written))
		fixture.Equal(t, "warned with "+written, says(r.Summary().Warnings, "no node has a store"), isWarnedOf)
	}
}

func TestARangeMeansNothingToAContactList(t *testing.T) {
	list := fixture.Write(t, "list.csv", "a,b,up,down\n1,2,0,50\n")
	s := replay.Scenario{
		Assume: &replay.Assumptions{Range: 40, Roadside: new(2)},
		Groups: []replay.Group{{Trace: []string{list}}},
	}
	warnings := load(t, s).Summary().Warnings
	fixture.Equal(t, "of the range", says(warnings, "--range has no effect"), true)
	fixture.Equal(t, "of the units", says(warnings, "--roadside has no effect"), true)
}

func TestTheReadyScenariosHaveNoWarnings(t *testing.T) {
	for _, name := range []string{"city", "ocp", "cedo", "enroute", "exchange"} {
		r := load(t, readScenario(t, fixture.ReadyScenario(name)))
		fixture.Equal(t, "warnings of "+name, fmt.Sprint(r.Summary().Warnings), "[]")
	}
}

func TestWiresKeepTheirOwnBooksUnderARadiosName(t *testing.T) {
	// Each of 100 requests crosses the radio to b, and then the wire to d.
	s := parse(t, line+`wires = [{ name = "r", from = "b", to = "d" }]`, "STANDARD", "ideal",
		`{ name = "c", at = [[500, 0]], radios = ["r"],`, `{ name = "d", count = 1,`)
	frames := map[string]int64{}
	for _, link := range run(t, s, "none+lru")[0].Links {
		if link.Name == "r" {
			frames[link.Kind] = link.Frames
		}
	}
	fixture.Equal(t, "an Interest and a Data for each, on the wire", frames["wires"], 200)
}
