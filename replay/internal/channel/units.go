// Package channel works out how strong each node's signal is at the others, and whether bits survive it.
//
// A [Model] is a radio's formulas, a [Scene] is a model among some tracks and buildings, and a [Field]
// is a scene in one run. A signal has three parts: the loss over its distance, which depends on whether
// the line is clear; shadowing; and fast fading. The first two make its mean.
package channel

import "math"

type (
	// DB is a ratio of powers, in decibels.
	DB float64
	// DBm is a power, in decibels above a milliwatt.
	DBm float64
	// Milliwatts is a power.
	Milliwatts float64
	// GHz is a frequency.
	GHz float64
)

// Ratio is the same as a factor.
func (d DB) Ratio() float64 { return math.Exp(float64(d) * (math.Ln10 / 10)) }

// Milliwatts is the same power.
func (p DBm) Milliwatts() Milliwatts { return Milliwatts(DB(p).Ratio()) }

func decibels(ratio float64) DB { return DB(10 * math.Log10(ratio)) }

// Noise is that of a receiver at 290 K: kT is −173.98 dBm in each hertz.
func Noise(mhz float64, figure DB) Milliwatts {
	const boltzmann, kelvin, milliwattsPerWatt = 1.380649e-23, 290, 1000
	return Milliwatts(boltzmann * kelvin * mhz * 1e6 * milliwattsPerWatt * figure.Ratio())
}

// gaussianTail is the function Q: the chance that a standard normal is above x.
func gaussianTail(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
