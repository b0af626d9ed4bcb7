package replay_test

import (
	"fmt"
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
requests = [{ contents = "CONTENT", arrivals = "periodic", rate = 0.2, fallback = "2s" }]
`

func TestFiveGTimingAndBudget(t *testing.T) {
	const bits = 500_000 * 8 * 1.015 // with the header of each 1,500 B
	const fallback = `, fallback = "2s"`
	for _, c := range []struct {
		name               string
		changes            []string
		latency, offloaded float64
	}{
		{name: "from the neighbour", changes: []string{"CONTENT", "near"}, latency: 0.5 + bits/50e6, offloaded: 1},
		{name: "from the station", changes: []string{"CONTENT", "far"}, latency: 2 + 0.5 + bits/300e6},
		{name: "with no fallback", changes: []string{"CONTENT", "far", fallback, ""}},
		// Friis gives 85.6 m at 10 dBm, and 382.5 m at 23.
		{name: "the neighbour too far", changes: []string{"CONTENT", "near", fallback, "", "85", "86"}},
		{name: "the station too far", changes: []string{"CONTENT", "far", "380", "384"}},
	} {
		got := run(t, parse(t, cell, c.changes...), "none+lru")[0]
		fixture.Near(t, c.name+": latency", got.MeanLatency, c.latency, 2e-4)
		fixture.Near(t, c.name+": offloaded", got.Offloaded(), c.offloaded, 0)
	}
}

func TestPlayback(t *testing.T) {
	// The producer is away from 100 to 106 s, so three chunks expire: the first of them stalls playback, once.
	track := fixture.Write(t, "two.movements", `0 0 0 200 0 0
0 10 0 100 10 0 100.001 900 0 106 900 0 106.001 10 0 200 10 0
`)
	got := run(t, parse(t, fmt.Sprintf(`
radios = [{ standard = "ideal", delay = "10ms" }]
groups = [{ name = "n", trace = %q, radios = ["ideal"] }]
contents = [{ count = 1, chunks = [500], producers = "n/1" }]
requests = [{ consumers = "n/0", lifetime = "3s" }]`, track)), "none+lru")[0]
	fixture.Equal(t, "expired", got.Expired, 3)
	fixture.Equal(t, "videos", got.Playback.Videos, 1)
	fixture.Equal(t, "stalls", got.Playback.Stalls, 1)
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
