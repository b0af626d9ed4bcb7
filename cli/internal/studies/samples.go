package studies

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/ndnroam/ndnroam/internal/stats"
)

// combine applies f to the values of each seed in turn.
func combine(a, b []float64, f func(a, b float64) float64) []float64 {
	values := make([]float64, min(len(a), len(b)))
	for i := range values {
		values[i] = f(a[i], b[i])
	}
	return values
}

func minus(a, b []float64) []float64 {
	return combine(a, b, func(a, b float64) float64 { return a - b })
}

// percentAbove is by how many percent a exceeds b.
func percentAbove(a, b []float64) []float64 {
	return combine(a, b, func(a, b float64) float64 {
		return 100 * (a - b) / cmp.Or(b, 1)
	})
}

// averageBySeed returns, for each seed, the mean of its values in several samples.
func averageBySeed(samples [][]float64) []float64 {
	average := make([]float64, len(samples[0]))
	for _, sample := range samples {
		floats.AddScaled(average, 1/float64(len(samples)), sample)
	}
	return average
}

func mean(values []float64) float64 { return stats.Of(values).Mean }

// cell writes the mean of some values, with its interval, for a table.
func cell(values []float64, decimals int) string { return stats.Of(values).Text(decimals) }
