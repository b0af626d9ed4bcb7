package admission

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestProbCacheChancesOnEqualStores(t *testing.T) {
	const hops = 4
	cases := []struct {
		plus    bool
		chances [hops]float64 // from the producer's end
	}{
		{plus: false, chances: [hops]float64{0.10, 0.15, 0.15, 0.10}},
		{plus: true, chances: [hops]float64{0.0015625, 0.01875, 0.06328125, 0.10}},
	}
	for _, c := range cases {
		admitter := fixture.Must(newProbCache(ndncache.Node{Capacity: 20}, ProbCacheSettings{}, c.plus))(t)
		store := admitter.(*probCache) // stands for each node in turn

		var pending [hops + 1]ndncache.Interest
		for hop := range hops {
			store.TagInterest(0, &pending[hop])
			pending[hop+1] = pending[hop]
			pending[hop+1].Hops++
		}

		var data ndncache.Data
		store.TagData(0, &data, &pending[hops], nil)
		for x := 1; x <= hops; x++ {
			data.Hops++
			asked := &pending[hops-x]
			chance := store.chance(&ndncache.Arrival{Data: &data, Asked: asked})
			fixture.Near(t, fmt.Sprint("chance at x = ", x), chance, c.chances[x-1], 1e-12)
			store.TagData(0, &data, asked, nil)
		}
	}
}
