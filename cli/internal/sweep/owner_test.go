package sweep

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestShardsOverlapIfTheyShareARun(t *testing.T) {
	const mostShards = 8
	var shards []Shard
	for count := 1; count <= mostShards; count++ {
		for index := range count {
			shards = append(shards, Shard{Index: index, Count: count})
		}
	}
	for _, a := range shards {
		for _, b := range shards {
			ofA := slices.Collect(a.indexesBelow(mostShards * mostShards))
			shareARun := slices.ContainsFunc(ofA, func(run int) bool { return run%b.Count == b.Index })
			fixture.Equal(t, fmt.Sprint(a, b), a.overlaps(b), shareARun)
		}
	}
}

func TestWhoMayShareAFolder(t *testing.T) {
	even := Shard{Index: 0, Count: 2}
	odd := Shard{Index: 1, Count: 2}
	for _, c := range []struct {
		first, second Owner
		refusal       string
	}{
		{first: Owner{Role: Runner, Shard: even}, second: Owner{Role: Runner, Shard: odd}},
		{first: Owner{Role: Submitter, Shard: Whole}, second: Owner{Role: Task, Shard: odd}},
		{first: Owner{Role: Runner, Shard: Whole}, second: Owner{Role: Runner, Shard: Whole}, refusal: "by a sweep"},
		{first: Owner{Role: Task, Shard: odd}, second: Owner{Role: Runner, Shard: Shard{Index: 3, Count: 4}}, refusal: "shard 1/2"},
		{first: Owner{Role: Submitter, Shard: Whole}, second: Owner{Role: Runner, Shard: odd}, refusal: "waits for Slurm"},
		{first: Owner{Role: Writer, Shard: Whole}, second: Owner{Role: Runner, Shard: odd}, refusal: "another command"},
	} {
		folder := t.TempDir()
		first := fixture.Must(c.first.Take(t.Context(), folder))(t)
		if c.refusal != "" {
			_, err := c.second.Take(t.Context(), folder)
			fixture.Fails(t, err, c.refusal)
			first.Release()
		}
		fixture.Must(c.second.Take(t.Context(), folder))(t).Release()
		first.Release()
	}
}

// Shards of two plans both find the folder empty, and hold locks that do not clash.
func TestOnlyOnePlanClaimsAFolder(t *testing.T) {
	path := t.TempDir()
	planOf := func(seeds int) *Folder {
		return fixture.Must(Create(t.Context(), path, &Plan{Format: 1, Policies: []string{"lce+lru"}, Seeds: seeds}))(t)
	}
	first, second, again := planOf(2), planOf(3), planOf(2)
	fixture.Check(t, first.claim())
	fixture.Fails(t, second.claim(), "other seeds")
	fixture.Check(t, again.claim())
}
