package estimators_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func ExampleFrequency() {
	sketch := estimators.Frequency(ndncache.Node{Capacity: 3})
	name := ndncache.MustParseName("/news")
	for asked := 1; asked <= 30; asked++ {
		sketch.Observe(ndncache.Event{Kind: ndncache.Miss, Name: name})
		if asked%10 == 0 {
			fmt.Println(asked, sketch.Estimate(0, name))
		}
	}
	// Output:
	// 10 10
	// 20 15
	// 30 7
}

func TestLearnedDensityUsesPastWindowsOfTheCellAhead(t *testing.T) {
	var here ndncache.Motion
	var around []ndncache.NodeID
	density := fixture.Must(estimators.LearnedDensity(ndncache.Node{Sensors: ndncache.Sensors{
		Motion:     func(ndncache.Time) (ndncache.Motion, bool) { return here, true },
		Neighbours: func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID { return append(to, around...) },
	}}, estimators.DensitySettings{}))(t)
	minute := ndncache.Time(time.Minute)

	here.X, around = 100, []ndncache.NodeID{1, 2, 3}
	density.Observe(ndncache.Event{Now: minute})
	here.X, around = 2000, []ndncache.NodeID{4}
	density.Observe(ndncache.Event{Now: 2 * minute})
	density.Observe(ndncache.Event{Now: 3 * minute})
	fixture.Near(t, "within the first window", density.Estimate(14*minute, ndncache.Name{}), 0, 0)
	fixture.Near(t, "one of the four met", density.Estimate(16*minute, ndncache.Name{}), 0.25, 0)
	here.VX = -10
	fixture.Near(t, "heading back", density.Estimate(16*minute, ndncache.Name{}), 1, 0)
}
