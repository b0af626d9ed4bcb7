package stats_test

import (
	"math"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/stats"
)

func TestStudentsInterval(t *testing.T) {
	// The deviation of 1 to 5 is √2.5, and the tables give t = 2.776 for four degrees of freedom.
	five := stats.Of([]float64{1, 2, 3, 4, 5})
	fixture.Near(t, "margin", five.Margin, 2.776*math.Sqrt(2.5/5), 1e-3)

	one := stats.Of([]float64{7})
	fixture.Equal(t, "one value", one.Text(1), "7.0")
}

func TestPairingRemovesWhatSeedsShare(t *testing.T) {
	baseline := []float64{10, 20, 30}

	steady := stats.Paired([]float64{11, 21.1, 31}, baseline)
	fixture.Equal(t, "a steady lead", steady.Clear(), true)

	noisy := stats.Paired([]float64{11, 19, 31}, baseline)
	fixture.Equal(t, "noise", noisy.Clear(), false)

	single := stats.Paired([]float64{11}, baseline[:1])
	fixture.Equal(t, "one seed", single.Clear(), false)
}
