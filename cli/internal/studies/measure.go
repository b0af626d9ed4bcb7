package studies

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/internal/stats"
)

// A measure gives one figure for each seed. Given a control, it does so with that
// wrong policy in the paper's place. Runs are made when a measure first needs them.
type measure func(*control) []float64

// values are the figures under the paper's own policy.
func (m measure) values() []float64 { return m(nil) }

func (m measure) mean() float64 { return mean(m.values()) }

// cell writes the mean with its interval, for a table.
func (m measure) cell(decimals int) string { return cell(m.values(), decimals) }

// under fixes the policy to a control's.
func (m measure) under(c *control) measure {
	return func(*control) []float64 { return m(c) }
}

// given is a measure on which no policy bears.
func given(values []float64) measure {
	return func(*control) []float64 { return values }
}

// combine applies f to the figures of each seed in turn.
func combine(a, b measure, f func(a, b float64) float64) measure {
	return func(c *control) []float64 {
		ofA, ofB := a(c), b(c)
		values := make([]float64, min(len(ofA), len(ofB)))
		for i := range values {
			values[i] = f(ofA[i], ofB[i])
		}
		return values
	}
}

func minus(a, b measure) measure {
	return combine(a, b, func(a, b float64) float64 { return a - b })
}

// over is a as a multiple of b.
func over(a, b measure) measure {
	return combine(a, b, func(a, b float64) float64 { return a / cmp.Or(b, 1) })
}

// percentAbove is by how many percent a exceeds b.
func percentAbove(a, b measure) measure {
	return combine(a, b, func(a, b float64) float64 { return 100 * (a - b) / cmp.Or(b, 1) })
}

// averageOf is, for each seed, the mean of several measures.
func averageOf(measures []measure) measure {
	return func(c *control) []float64 {
		average := make([]float64, len(measures[0](c)))
		for _, m := range measures {
			floats.AddScaled(average, 1/float64(len(measures)), m(c))
		}
		return average
	}
}

func mean(values []float64) float64 { return stats.Of(values).Mean }

func cell(values []float64, decimals int) string { return stats.Of(values).Text(decimals) }
