// Package stats gives figures over seeds their confidence intervals.
package stats

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An Interval is the mean of a sample, and the half-width of its 95% confidence interval.
type Interval struct {
	Mean float64 `json:"mean"`
	// Margin is 0 for a sample of one, which has no interval.
	Margin float64 `json:"margin"`
	Count  int     `json:"count"`
}

// Of returns Student's interval for the mean of independent values.
func Of(values []float64) Interval {
	switch len(values) {
	case 0:
		return Interval{}
	case 1:
		return Interval{Mean: unsignedZero(values[0]), Count: 1}
	}

	const upperQuantile = 0.975 // leaves 2.5% on each side
	mean, deviation := stat.MeanStdDev(values, nil)
	n := float64(len(values))
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(upperQuantile)
	return Interval{Mean: mean, Margin: t * deviation / math.Sqrt(n), Count: len(values)}
}

// unsignedZero keeps −0 from being printed with its sign.
func unsignedZero(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}

// Paired returns the interval of a − b, where each pair comes from one seed.
func Paired(a, b []float64) Interval {
	differences := make([]float64, min(len(a), len(b)))
	for i := range differences {
		differences[i] = a[i] - b[i]
	}
	return Of(differences)
}

// GeometricMean is 0 unless there are values and all are above 0.
func GeometricMean(values []float64) float64 {
	if len(values) == 0 || slices.Min(values) <= 0 {
		return 0
	}
	return stat.GeometricMean(values, nil)
}

// Each returns one figure of each item.
func Each[T any](items []T, figure func(*T) float64) []float64 {
	values := make([]float64, len(items))
	for i := range items {
		values[i] = figure(&items[i])
	}
	return values
}

// Low is the interval's lower end.
func (i Interval) Low() float64 { return i.Mean - i.Margin }

// High is the interval's upper end.
func (i Interval) High() float64 { return i.Mean + i.Margin }

// Clear reports whether there is an interval and it leaves out 0.
func (i Interval) Clear() bool { return i.Count > 1 && (i.Low() > 0 || i.High() < 0) }

// Times scales the interval.
func (i Interval) Times(factor float64) Interval {
	return Interval{Mean: i.Mean * factor, Margin: i.Margin * math.Abs(factor), Count: i.Count}
}

// Text writes the interval with so many decimals.
func (i Interval) Text(decimals int) string {
	if i.Count < 2 {
		return fmt.Sprintf("%.*f", decimals, i.Mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, i.Mean, decimals, i.Margin)
}

// Signed is Text with a plus sign where there is no minus.
func (i Interval) Signed(decimals int) string {
	text := i.Text(decimals)
	if text[0] == '-' {
		return text
	}
	return "+" + text
}
