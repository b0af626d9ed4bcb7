package stats_test

import (
	"math"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/stats"
)

func TestStudentsInterval(t *testing.T) {
	// The deviation of 1 to 5 is √2.5, and the tables give t = 2.776 for four degrees of freedom.
	fixture.Near(t, "margin", stats.Of([]float64{1, 2, 3, 4, 5}).Margin, 2.776*math.Sqrt(2.5/5), 1e-3)
	fixture.Equal(t, "one value", stats.Of([]float64{7}).Text(1), "7.0")
}

func TestPairingRemovesWhatSeedsShare(t *testing.T) {
	fixture.Equal(t, "a steady lead", stats.Paired([]float64{11, 21.1, 31}, []float64{10, 20, 30}).Clear(), true)
	fixture.Equal(t, "noise", stats.Paired([]float64{11, 19, 31}, []float64{10, 20, 30}).Clear(), false)
	fixture.Equal(t, "one seed", stats.Paired([]float64{11}, []float64{10}).Clear(), false)
}
