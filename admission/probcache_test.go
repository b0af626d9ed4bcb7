package admission

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestProbCacheChancesOnEqualStores(t *testing.T) {
	for plus, want := range map[bool][4]float64{false: {0.10, 0.15, 0.15, 0.10}, true: {0.0015625, 0.01875, 0.06328125, 0.10}} {
		p := fixture.Must(newProbCache(ndncache.Node{Capacity: 20}, ProbCacheSettings{}, plus))(t).(*probCache)
		var pending [5]ndncache.Interest
		for hop := range 4 {
			p.TagInterest(0, &pending[hop])
			pending[hop+1] = pending[hop]
			pending[hop+1].Hops++
		}
		var data ndncache.Data
		p.TagData(0, &data, &pending[4], nil)
		for x := 1; x <= 4; x++ {
			data.Hops++
			fixture.Near(t, fmt.Sprint("chance at x = ", x), p.chance(&ndncache.Arrival{Data: &data, Asked: &pending[4-x]}), want[x-1], 1e-12)
			p.TagData(0, &data, &pending[4-x], nil)
		}
	}
}
