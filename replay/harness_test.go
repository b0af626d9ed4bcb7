package replay_test

import (
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

func policies(t testing.TB, specs ...string) []replay.Policy {
	t.Helper()
	var all []replay.Policy
	for _, spec := range specs {
		all = append(all, replay.Policy{Name: spec, Build: fixture.Must(ndnroam.Parse(spec))(t)})
	}
	return all
}

// everySpec has each admitter, each evictor and each whole policy at least once.
func everySpec() []string {
	var specs []string
	evictors := ndnroam.Evictors()
	for i, admitter := range ndnroam.Admitters() {
		specs = append(specs, admitter.Name+"+"+evictors[i%len(evictors)].Name)
	}
	for _, p := range ndnroam.Policies() {
		specs = append(specs, p.Name)
	}
	return specs
}

// parse reads a scenario, after making the changes, which are pairs of an old text and a new.
func parse(t testing.TB, scenario string, changes ...string) replay.Scenario {
	t.Helper()
	changed := strings.NewReplacer(changes...).Replace(scenario)
	return fixture.Must(replay.ParseScenario("test.toml", strings.NewReader(changed)))(t)
}

func readScenario(t testing.TB, path string) replay.Scenario {
	t.Helper()
	return fixture.Must(replay.ReadScenario(path))(t)
}

func load(t testing.TB, s replay.Scenario) *replay.Replay {
	t.Helper()
	return fixture.Must(replay.Load(t.Context(), s))(t)
}

// runLoaded replays each policy with the usual seed.
func runLoaded(t testing.TB, r *replay.Replay, specs ...string) []replay.Result {
	t.Helper()
	return fixture.Must(r.Run(t.Context(), policies(t, specs...), replay.RunOptions{}))(t)
}

func run(t testing.TB, s replay.Scenario, specs ...string) []replay.Result {
	t.Helper()
	return runLoaded(t, load(t, s), specs...)
}

// city is three minutes of the built-in city.
func city() replay.Scenario {
	return replay.Scenario{Assume: new(replay.Assumptions), Duration: 3 * time.Minute}
}

// line puts a consumer, a relay and a producer 250 m apart.
const line = `
duration = "100s"
radios = [{ name = "r", standard = "STANDARD", range = 300 }, { name = "other", range = 300 }]
groups = [
  { name = "a", at = [[0, 0]], radios = ["r"], roles = ["consumer"] },
  { name = "b", at = [[250, 0]], radios = ["r"], store = 1 },
  { name = "c", at = [[500, 0]], radios = ["r"], roles = ["producer"] },
]
contents = [{ count = 1 }]
requests = [{ arrivals = "periodic", lifetime = "500ms" }]
`

const portoBuildings = "data/buildings/porto-southwest.geojson"

// portoHour is an hour of the taxis, with the rest assumed.
func portoHour(t testing.TB) replay.Scenario {
	taxis := replay.Group{Name: "taxis", Trace: []string{fixture.Path(t, "data/porto/taxi-2013-07-01.csv")}}
	return replay.Scenario{From: "09:00", To: "10:00", Assume: new(replay.Assumptions), Groups: []replay.Group{taxis}}
}

// fadingBeacons is the beacon job of the reference files on the channel.
func fadingBeacons(t testing.TB) replay.Scenario {
	s := readScenario(t, "../bench/fading.toml")
	s.Groups[0].Generate = nil
	s.Groups[0].Trace = []string{fixture.Path(t, "data/bonnmotion/waypoint200.movements.gz")}
	return s
}
