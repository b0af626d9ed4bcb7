package replay_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay"
)

func TestHitRatiosMatchIcarus(t *testing.T) {
	fixture.Long(t)
	specs := []string{"lce+lru", "lcd+lru", "rnd:p=0.5+lru", "betw+lru", "edge+lru", "probcache-plus:count=stores+lru"}
	for file, want := range map[string][]float64{
		"icarus-line.toml": {0.1485, 0.3713, 0.2352, 0.3333, 0.1439, 0.3832},
		"icarus-tree.toml": {0.2057, 0.3272, 0.2417, 0.3272, 0.1437, 0.3279},
	} {
		for i, r := range run(t, readScenario(t, "testdata/"+file), specs...) {
			share := float64(r.FromStores) / float64(r.Requests)
			t.Logf("%s %s: %.4f", file, r.Policy, share)
			fixture.Near(t, file+" "+r.Policy, share, want[i], 0.005)
			fixture.Equal(t, "expired", r.Expired, 0)
		}
	}
}

func TestExactHitCountsThroughTheEngine(t *testing.T) {
	names := strings.Fields(string(fixture.Read(t, "reference/zipf-100k.txt.gz")))
	var log strings.Builder
	log.WriteString("time,node,name\n")
	for i, name := range names {
		fmt.Fprintf(&log, "%d,client,/%s\n", i, name)
	}
	s := replay.Scenario{
		Assume:   &replay.Assumptions{Store: new(100)},
		Requests: []replay.Requests{{Log: fixture.Write(t, "log.csv", log.String())}},
	}

	results := run(t, s, "lce+lru", "lce+fifo")
	fixture.Equal(t, "requests", results[0].Requests, 100_000)
	fixture.Equal(t, "LRU", results[0].Hits, 37_752)
	fixture.Equal(t, "FIFO", results[1].Hits, 33_276)
}

func TestBeaconJobMatchesNS3(t *testing.T) {
	s := readScenario(t, "../bench/beacons.toml")
	s.Groups[0].Generate = nil
	s.Groups[0].Trace = []string{fixture.Path(t, "data/bonnmotion/waypoint200.movements.gz")}

	radio := run(t, s, "none+lru")[0].Links[0]
	fixture.Equal(t, "frames", radio.Frames, 20_000)
	fixture.Near(t, "receptions", float64(radio.Receptions), 93_000, 930)
}
