package replay_test

import (
	"context"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

const small = `format = 1
duration = "10s"

[[radios]]
name = "wave"

[[groups]]
name = "cars"
generate = { nodes = 4 }
radios = ["wave"]
roles = ["consumer"]

[[groups]]
name = "units"
count = 2
store = 5
roles = ["producer"]

[[wires]]
from = "units"

[[contents]]
name = "maps"

[[requests]]
rate = 1
`

func TestMistakesGetTheirLineAndARemedy(t *testing.T) {
	for _, c := range []struct{ from, to, line, remedy string }{
		{"store", "stroe", "16", `did you mean "store"?`},
		{"[[wires]]", "[[wire]]", "19", `did you mean "wires"?`},
		{"store = 5", "store = -5", "16", "0 or more"},
		{"store = 5", "store = 5.5", "16", "whole number"},
		{"store = 5", "store = [5]", "16", "one value"},
		{"store = 5", "store = 5\nstore_bytes = 9", "17", "keep one"},
		{"store = 5", "store = 5\nstore = 6", "17", "once"},
		{"rate = 1", "rate = nan", "26", "finite"},
		{"rate = 1", "rate = 0", "26", "from 1e-9"},
		{"rate = 1", "rate = 0,5", "26", "point in decimals"},
		{`"10s"`, `"ten"`, "2", `"2s"`},
		{`"10s"`, "\"10s\"\nwarmup = 10", "3", "shorten"},
		{"format = 1", "format = 2\nnovelty = 1", "1", "upgrade"},
		{`name = "wave"`, "name = \"wave\"\nstandard = \"802.11g\"", "6", "did you mean"},
		{`name = "wave"`, "name = \"wave\"\nmbps = 7", "6", "choose from [3 4.5 6"},
		{`["wave"]`, `["wav"]`, "10", `did you mean "wave"?`},
		{`["consumer"]`, `["consumers"]`, "11", `did you mean "consumer"?`},
		{`["consumer"]`, `[]`, "25", `the role "consumer"`},
		{"nodes = 4", "nodes = 4, min_speed = 99", "9", "least speed"},
		{"nodes = 4", "node = 4", "9", `did you mean "nodes"?`},
		{"generate = { nodes = 4 }", `trace = "missing.csv"`, "9", "check the path"},
		{"generate = { nodes = 4 }", "", "7", "exactly one of"},
		{"generate = { nodes = 4 }", "at = [1, 2]", "9", "[[0, 0]"},
		{"count = 2", "count = 2\npick = 3", "16", "only 2"},
		{`"units"`, `"cars"`, "14", "its own name"},
		{`from = "units"`, `from = "unit"`, "20", `did you mean "units"?`},
		{`from = "units"`, `from = "units/7"`, "20", "units/0"},
		{"rate = 1", `contents = "map"`, "26", `did you mean "maps"?`},
		{`name = "maps"`, "copies = 3", "23", "only 2 producers"},
	} {
		s, err := replay.ParseScenario("test.toml", strings.NewReader(strings.Replace(small, c.from, c.to, 1)))
		if err == nil {
			_, err = replay.Load(t.Context(), s)
		}
		fixture.Fails(t, err, "test.toml:"+c.line+":", c.remedy)
	}
}

func TestScenarioFilesUseTheTextLayer(t *testing.T) {
	want := run(t, parse(t, small), "lce+lru")
	for _, content := range []string{
		"\ufeff" + small, strings.ReplaceAll(small, "\n", "\r"), "# caf\xe9\n" + small,
		strings.NewReplacer("[[groups]]", "[[Groups]]", "store", "STORE", "consumer", "Consumer").Replace(small),
	} {
		fixture.Equal(t, "same results", reflect.DeepEqual(run(t, parse(t, content), "lce+lru"), want), true)
	}
}

func TestLoadLeavesTheScenarioAsItWas(t *testing.T) {
	s := parse(t, small+"[assume]\n")
	run(t, s, "lce+lru")
	fixture.Equal(t, "unchanged", reflect.DeepEqual(s, parse(t, small+"[assume]\n")), true)
}

func TestFleetsOfDifferentDatesMeetByTimeOfDay(t *testing.T) {
	s := parse(t, `
from = "09:00"
to = "09:10"
radios = [{ standard = "ideal", range = 100 }]
groups = [{ radios = ["ideal"], roles = ["consumer"], pick = 1 }, { radios = ["ideal"], roles = ["producer"], timezone = "Europe/Lisbon" }]
contents = [{}]
requests = [{ arrivals = "periodic", lifetime = "100ms" }]`)
	s.Groups[0].Trace = []string{fixture.Write(t, "winter.csv", "id,time,lat,lon\n"+
		"parked,2014-01-23T09:00:00Z,41,-8\nparked,2014-01-23T09:10:00Z,41,-8\n"+
		"driven,2014-01-23T09:00:00Z,41.1,-8\ndriven,2014-01-23T09:10:00Z,41.1001,-8\n")}
	s.Groups[1].Trace = []string{fixture.Write(t, "summer.csv", "id,time,lat,lon\nbus,2018-07-01T08:05:00Z,41.1,-8\nbus,2018-07-01T08:07:00Z,41.1,-8\n")}
	r := run(t, s, "none+lru")[0]
	fixture.Equal(t, "requests", r.Requests, 600)
	fixture.Equal(t, "satisfied in the two minutes that they share", r.Satisfied, 120)
}

func FuzzScenario(f *testing.F) {
	f.Add(small)
	f.Add(strings.Replace(line, "STANDARD", "ideal", 1))
	f.Fuzz(func(t *testing.T, content string) {
		s, err := replay.ParseScenario("test.toml", strings.NewReader(content))
		if err != nil {
			fixture.Fails(t, err, "test.toml")
			return
		}
		if lower := strings.ToLower(content); strings.Contains(lower, "trace") || strings.Contains(lower, "log") || regexp.MustCompile(`[0-9]([0-9_]{4}|[eExh])`).MatchString(content) {
			return // files and sizes are not what this looks for
		}
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		if r, err := replay.Load(ctx, s); err == nil {
			results, _ := r.Run(ctx, policies(t, "lce+lru"), replay.RunOptions{})
			for _, result := range results {
				fixture.Equal(t, "requests", result.Requests, result.Satisfied+result.Expired)
			}
		}
	})
}

func TestTheManualListsEveryKey(t *testing.T) {
	manual := string(fixture.Must(os.ReadFile("../docs/scenarios.md"))(t))
	var visit func(reflect.Type)
	visit = func(typ reflect.Type) {
		if kind := typ.Kind(); kind == reflect.Pointer || kind == reflect.Slice {
			visit(typ.Elem())
		} else if kind == reflect.Struct {
			for field := range typ.Fields() {
				key := field.Tag.Get("key")
				if key != "" && !regexp.MustCompile("`\\[*"+key+"[]` ]").MatchString(manual) {
					t.Errorf("the key %s of %s is not there", key, typ.Name())
				}
				if key != "" || field.Anonymous {
					visit(field.Type)
				}
			}
		}
	}
	visit(reflect.TypeFor[replay.Scenario]())
}
