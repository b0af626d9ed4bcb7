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
		{from: "store", to: "stroe", line: "16", remedy: `did you mean "store"?`},
		{from: "[[wires]]", to: "[[wire]]", line: "19", remedy: `did you mean "wires"?`},
		{from: "store = 5", to: "store = -5", line: "16", remedy: "0 or more"},
		{from: "store = 5", to: "store = 5.5", line: "16", remedy: "whole number"},
		{from: "store = 5", to: "store = [5]", line: "16", remedy: "one value"},
		{from: "store = 5", to: "store = 5\nstore_bytes = 9", line: "17", remedy: "keep one"},
		{from: "store = 5", to: "store = 5\nstore = 6", line: "17", remedy: "once"},
		{from: "rate = 1", to: "rate = nan", line: "26", remedy: "finite"},
		{from: "rate = 1", to: "rate = 0", line: "26", remedy: "from 1e-9"},
		{from: "rate = 1", to: "rate = 0,5", line: "26", remedy: "point in decimals"},
		{from: `"10s"`, to: `"ten"`, line: "2", remedy: `"2s"`},
		{from: `"10s"`, to: "\"10s\"\nwarmup = 10", line: "3", remedy: "shorten"},
		{from: "format = 1", to: "format = 2\nnovelty = 1", line: "1", remedy: "upgrade"},
		{from: `name = "wave"`, to: "name = \"wave\"\nstandard = \"802.11g\"", line: "6", remedy: "did you mean"},
		{from: `name = "wave"`, to: "name = \"wave\"\nmbps = 7", line: "6", remedy: "choose from [3 4.5 6"},
		{from: `["wave"]`, to: `["wav"]`, line: "10", remedy: `did you mean "wave"?`},
		{from: `["consumer"]`, to: `["consumers"]`, line: "11", remedy: `did you mean "consumer"?`},
		{from: `["consumer"]`, to: `[]`, line: "25", remedy: `the role "consumer"`},
		{from: "nodes = 4", to: "nodes = 4, min_speed = 99", line: "9", remedy: "least speed"},
		{from: "nodes = 4", to: "node = 4", line: "9", remedy: `did you mean "nodes"?`},
		{from: "generate = { nodes = 4 }", to: `trace = "missing.csv"`, line: "9", remedy: "check the path"},
		{from: "generate = { nodes = 4 }", to: "", line: "7", remedy: "exactly one of"},
		{from: "generate = { nodes = 4 }", to: "at = [1, 2]", line: "9", remedy: "[[0, 0]"},
		{from: "count = 2", to: "count = 2\npick = 3", line: "16", remedy: "only 2"},
		{from: `"units"`, to: `"cars"`, line: "14", remedy: "its own name"},
		{from: `from = "units"`, to: `from = "unit"`, line: "20", remedy: `did you mean "units"?`},
		{from: `from = "units"`, to: `from = "units/7"`, line: "20", remedy: "units/0"},
		{from: "rate = 1", to: `contents = "map"`, line: "26", remedy: `did you mean "maps"?`},
		{from: `name = "maps"`, to: "copies = 3", line: "23", remedy: "only 2 producers"},
	} {
		content := strings.Replace(small, c.from, c.to, 1)
		s, err := replay.ParseScenario("test.toml", strings.NewReader(content))
		if err == nil {
			_, err = replay.Load(t.Context(), s)
		}
		fixture.Fails(t, err, "test.toml:"+c.line+":", c.remedy)
	}
}

func TestScenarioFilesUseTheTextLayer(t *testing.T) {
	want := run(t, parse(t, small), "lce+lru")
	for _, content := range []string{
		"\ufeff" + small,
		strings.ReplaceAll(small, "\n", "\r"),
		"# caf\xe9\n" + small,
		strings.NewReplacer("[[groups]]", "[[Groups]]", "store", "STORE", "consumer", "Consumer").Replace(small),
	} {
		got := run(t, parse(t, content), "lce+lru")
		fixture.Equal(t, "same results", reflect.DeepEqual(got, want), true)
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
groups = [
  { radios = ["ideal"], roles = ["consumer"], pick = 1 },
  { radios = ["ideal"], roles = ["producer"], timezone = "Europe/Lisbon" },
]
contents = [{}]
requests = [{ arrivals = "periodic", lifetime = "100ms" }]`)
	winter := fixture.Write(t, "winter.csv", `id,time,lat,lon
parked,2014-01-23T09:00:00Z,41,-8
parked,2014-01-23T09:10:00Z,41,-8
driven,2014-01-23T09:00:00Z,41.1,-8
driven,2014-01-23T09:10:00Z,41.1001,-8
`)
	summer := fixture.Write(t, "summer.csv", `id,time,lat,lon
bus,2018-07-01T08:05:00Z,41.1,-8
bus,2018-07-01T08:07:00Z,41.1,-8
`)
	s.Groups[0].Trace = []string{winter}
	s.Groups[1].Trace = []string{summer}

	r := run(t, s, "none+lru")[0]
	fixture.Equal(t, "requests", r.Requests, 600)
	fixture.Equal(t, "satisfied in the two minutes that they share", r.Satisfied, 120)
}

func FuzzScenario(f *testing.F) {
	largeNumber := regexp.MustCompile(`[0-9]([0-9_]{4}|[eExh])`)
	f.Add(small)
	f.Add(roomy)
	f.Add(strings.NewReplacer("CARS", "roles = []", "MORE", "[[groups]]\ncount = 1").Replace(partial))
	f.Add(strings.Replace(line, "STANDARD", "ideal", 1))
	f.Fuzz(func(t *testing.T, content string) {
		s, err := replay.ParseScenario("test.toml", strings.NewReader(content))
		if err != nil {
			fixture.Fails(t, err, "test.toml")
			return
		}
		lower := strings.ToLower(content)
		mayNameFiles := strings.Contains(lower, "trace") || strings.Contains(lower, "log")
		if mayNameFiles || largeNumber.MatchString(content) {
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
		switch typ.Kind() {
		case reflect.Pointer, reflect.Slice:
			visit(typ.Elem())
		case reflect.Struct:
			for field := range typ.Fields() {
				key := field.Tag.Get("key")
				asCode := regexp.MustCompile("`\\[*" + key + "[]` ]") // `key`, `key = …` or `[[key]]`
				if key != "" && !asCode.MatchString(manual) {
					t.Errorf("docs/scenarios.md lacks the key %s of %s", key, typ.Name())
				}
				if key != "" || field.Anonymous {
					visit(field.Type)
				}
			}
		}
	}
	visit(reflect.TypeFor[replay.Scenario]())
}
