package estimators_test

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestLearnedDensityUsesPastWindowsOfTheCellAhead(t *testing.T) {
	const minute = ndncache.Time(time.Minute)
	var here ndncache.Motion
	var around []ndncache.NodeID
	sensors := ndncache.Sensors{
		Motion: func(ndncache.Time) (ndncache.Motion, bool) { return here, true },
		Neighbours: func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
			return append(to, around...)
		},
	}
	node := ndncache.Node{Sensors: sensors}
	density := fixture.Must(estimators.LearnedDensity(node, estimators.DensitySettings{}))(t)

	here.X = 100
	around = []ndncache.NodeID{1, 2, 3}
	density.Observe(ndncache.Event{Now: minute})

	here.X = 2000 // the next cell
	around = []ndncache.NodeID{4}
	density.Observe(ndncache.Event{Now: 2 * minute})
	density.Observe(ndncache.Event{Now: 3 * minute})
	fixture.Near(t, "within the first window", density.Estimate(14*minute, ndncache.Name{}), 0, 0)
	fixture.Near(t, "one of the four met", density.Estimate(16*minute, ndncache.Name{}), 0.25, 0)

	here.VX = -10
	fixture.Near(t, "heading back", density.Estimate(16*minute, ndncache.Name{}), 1, 0)
}
