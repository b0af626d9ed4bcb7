package channel

import (
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
)

// A Kind is one way in which signals weaken.
type Kind struct {
	Name string
	// clear is the loss over a clear line. Blocked is that over any other, or nil if none is.
	clear, blocked loss
	// clearSigma and blockedSigma are the standard deviations of shadowing.
	clearSigma, blockedSigma DB
	// countsWalls is set if, where buildings are known, each adds a loss of its own.
	countsWalls bool
	// Fades is set if it has fast fading where a scenario is silent.
	Fades bool
	// TakesExponent and TakesHeight say which of the [Settings] it has a use for.
	TakesExponent, TakesHeight bool
}

// A loss is a formula of the distance in metres.
type loss func(s *Settings, d float64) DB

// kinds lists the channels that a scenario can name.
var kinds = []Kind{
	{Name: "log-distance", clear: logDistance, TakesExponent: true},
	{Name: "open", clear: twoRays, clearSigma: 3, Fades: true, TakesHeight: true},
	{Name: "urban", clear: urbanClear, blocked: urbanBlocked, clearSigma: 3, blockedSigma: 4, Fades: true},
	{Name: "walls", clear: freeSpace, blocked: usualWalls, countsWalls: true},
	{Name: "winner-b1", clear: winnerB1, clearSigma: 3, TakesHeight: true},
}

// KindNames lists the kinds of channel.
func KindNames() []string {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = kind.Name
	}
	return names
}

// KindCalled returns the kind that has one of [KindNames].
func KindCalled(name string) *Kind { return &kinds[slices.Index(KindNames(), name)] }

// HeedsBuildings reports whether it matters that a line is clear.
func (k *Kind) HeedsBuildings() bool { return k.blocked != nil }

func (f GHz) wavelength() float64 {
	const lightSpeed = 299_792_458
	return lightSpeed / (float64(f) * 1e9)
}

// freeSpace is Friis's loss between antennas with no gain.
func freeSpace(s *Settings, d float64) DB {
	return 2 * decibels(4*math.Pi*d/s.GHz.wavelength())
}

func logDistance(s *Settings, d float64) DB { return freeSpace(s, 1) + DB(s.Exponent)*decibels(d) }

// twoRays is free space until the ray from the ground comes to cancel the direct one. The loss is then (d / height)⁴.
func twoRays(s *Settings, d float64) DB {
	return max(freeSpace(s, d), 4*decibels(d/float64(s.Height)))
}

// urbanClear and urbanBlocked are the LOS and NLOS of 3GPP TR 37.885, table 6.2.1-1.
func urbanClear(s *Settings, d float64) DB {
	return DB(38.77 + 16.7*math.Log10(d) + 18.2*math.Log10(float64(s.GHz)))
}

func urbanBlocked(s *Settings, d float64) DB {
	return DB(36.85 + 30*math.Log10(d) + 18.9*math.Log10(float64(s.GHz)))
}

// winnerB1 is the line of sight of WINNER+ B1, as Gonzalez-Martín and others 2019 have it for a highway. It is never less than free space.
func winnerB1(s *Settings, d float64) DB {
	const nearest = 3
	d = max(d, nearest)
	height, f := float64(s.Height), float64(s.GHz)
	breakpoint := 4 * height * height / s.GHz.wavelength()
	loss := 22.7*math.Log10(d) + 27 + 20*math.Log10(f)
	if d >= breakpoint {
		loss = 40*math.Log10(d) + 7.56 - 2*17.3*math.Log10(height) + 2.7*math.Log10(f)
	}
	return max(DB(loss), freeSpace(s, d))
}

// What a building takes from a signal, by Sommer, Eckhoff, German and Dressler 2011.
const (
	lossPerWall  DB = 9
	lossPerMetre DB = 0.4
)

// usualWalls stands for walls that are not known. It follows the median of the blocked lines in Porto.
func usualWalls(s *Settings, d float64) DB {
	const atOnce, perMetre = 13, 0.3
	return freeSpace(s, d) + DB(atOnce+perMetre*d)
}

// clearInPorto is the share of pairs of vehicles that have a clear line, in bins of 50 m,
// in the aerial survey of Boban, Barros and Tonguz's GEMV².
var clearInPorto = []float64{0.953, 0.759, 0.559, 0.457, 0.374, 0.25, 0.231, 0.154, 0.154, 0.112}

// chanceOfClear runs from 1 through the middles of Porto's bins, and falls on beyond them as it does over them.
func chanceOfClear(d geo.Metres) float64 {
	const binWidth = 50
	last := len(clearInPorto) - 1
	place := float64(d)/binWidth - 0.5
	switch {
	case place < 0:
		return clearInPorto[0] - 2*place*(1-clearInPorto[0])
	case place >= float64(last):
		fallPerBin := math.Pow(clearInPorto[last]/clearInPorto[0], 1/float64(last))
		return clearInPorto[last] * math.Pow(fallPerBin, place-float64(last))
	}
	bin, share := math.Modf(place)
	return (1-share)*clearInPorto[int(bin)] + share*clearInPorto[int(bin)+1]
}
