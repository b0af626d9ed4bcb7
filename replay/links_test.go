package replay_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// cell has a viewer, a neighbour that produces "near", and a station with "far" behind it.
const cell = `
duration = "100s"
radios = [{ name = "d2d", standard = "5g-d2d" }, { name = "cell", standard = "5g-cellular" }]
groups = [
  { name = "viewer", at = [[0, 0]], radios = ["d2d", "cell"], roles = ["consumer"] },
  { name = "neighbour", at = [[85, 0]], radios = ["d2d", "cell"] },
  { name = "station", at = [[0, 380]], radios = ["cell"], roles = ["station"] },
  { name = "origin", count = 1 },
]
wires = [{ from = "station", to = "origin", mbps = 1e9, delay = "0s" }]
contents = [{ name = "near", size = 500000, producers = ["neighbour"] }, { name = "far", size = 500000, producers = ["origin"] }]
requests = [{ contents = "CONTENT", arrivals = "periodic", rate = 0.2, FALLBACK }]
`

func TestFiveGTimingAndBudget(t *testing.T) {
	const bits = 500_000 * 8 * 1.015 // with the header of each 1,500 B
	for _, c := range []struct {
		change             []string
		latency, offloaded float64
	}{
		{[]string{"CONTENT", "near", "FALLBACK", `fallback = "2s"`}, 0.5 + bits/50e6, 1},
		{[]string{"CONTENT", "far", "FALLBACK", `fallback = "2s"`}, 2 + 0.5 + bits/300e6, 0},
		{[]string{"CONTENT", "far", ", FALLBACK", ""}, 0, 0},
		// Friis gives 85.6 m at 10 dBm, and 382.5 m at 23.
		{[]string{"CONTENT", "near", ", FALLBACK", "", "85", "86"}, 0, 0},
		{[]string{"CONTENT", "far", "FALLBACK", `fallback = "2s"`, "380", "384"}, 0, 0},
	} {
		got := run(t, parse(t, strings.NewReplacer(c.change...).Replace(cell)), "none+lru")[0]
		fixture.Near(t, fmt.Sprint(c.change, " latency"), got.MeanLatency, c.latency, 2e-4)
		fixture.Near(t, fmt.Sprint(c.change, " offloaded"), got.Offloaded(), c.offloaded, 0)
	}
}

func TestPlayback(t *testing.T) {
	// The producer is away from 100 to 106 s, so three chunks expire: the first of them stalls playback, once.
	track := fixture.Write(t, "two.movements", "0 0 0 200 0 0\n0 10 0 100 10 0 100.001 900 0 106 900 0 106.001 10 0 200 10 0\n")
	got := run(t, parse(t, fmt.Sprintf(`
radios = [{ standard = "ideal", delay = "10ms" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"] }]
contents = [{ count = 1, chunks = [500], producers = "n/1" }]
requests = [{ consumers = "n/0", lifetime = "3s" }]`, track)), "none+lru")[0]
	fixture.Equal(t, "expired", got.Expired, 3)
	fixture.Equal(t, "videos and stalls", [2]int64{got.Playback.Videos, got.Playback.Stalls}, [2]int64{1, 1})
	fixture.Near(t, "start-up", got.Playback.MeanStartupDelay, 0.02, 1e-9)
	fixture.Near(t, "stalled", got.Playback.Stalled, 2.98, 1e-9)
}

func TestRandomUnicastPicksOneNeighbour(t *testing.T) {
	got := run(t, parse(t, `
duration = "4000s"
radios = [{ standard = "ideal" }]
groups = [
  { at = [[0, 0]], radios = ["ideal"], roles = ["consumer"] },
  { at = [[200, 0]], radios = ["ideal"], roles = ["producer"] },
  { at = [[0, 200], [0, -200], [-200, 0]], radios = ["ideal"] },
]
contents = [{}]
requests = [{ arrivals = "periodic", lifetime = "500ms" }]
forwarding = { strategy = "random", hop_limit = 1 }`), "none+lru")[0]
	fixture.Near(t, "satisfied", got.Satisfaction(), 0.25, 0.02)
	fixture.Equal(t, "frames", got.Links[0].Frames, got.Requests+got.Satisfied)
}
