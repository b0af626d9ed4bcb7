package channel

import (
	"github.com/ndnroam/ndnroam/geo"
)

// Settings describe the channel of one radio.
type Settings struct {
	Kind *Kind
	Budget
	Exponent float64
	// Height is that of the antennas.
	Height geo.Metres
	// Shadowing, if set, is its standard deviation on every line, in place of the kind's.
	Shadowing *DB
	// NearM and FarM are Nakagami's m under 80 m and beyond. With 0 there is no fast fading.
	NearM, FarM float64
	// Horizon, if set, is the distance beyond which no signal counts.
	Horizon geo.Metres
}

// A Budget is what a channel needs to know of its radio.
type Budget struct {
	Power Milliwatts
	GHz   GHz
	// Needed is the signal that gives a short frame an even chance. Any below Floor is ignored.
	Needed, Floor Milliwatts
}

const (
	// nearUpTo is where Nakagami's m changes.
	nearUpTo geo.Metres = 80
	// farthestHorizon is the limit on a horizon.
	farthestHorizon geo.Metres = 100_000
	// longestClearLine is the horizon among buildings. The formula for a street would go on for
	// 12 km, but by 1.6 km the ray from the ground has taken a car's signal under the floor.
	longestClearLine geo.Metres = 2000
	// negligible is the chance of being above the floor, or of a clear line, at which the horizon is set.
	negligible = 1e-3
)

// A Model is a channel's formulas, as tables. It never changes, so runs may share it.
type Model struct {
	Settings
	// clear and blocked are signals in milliwatts, before shadowing, by the squared distance.
	// Blocked and clearChance are nil if no line is blocked.
	clear, blocked, clearChance table
	clearShadow, blockedShadow  *spread
	isShadowed                  bool
	// fades and neighbourly are by zone. The second is the least mean signal of a neighbour.
	fades       [zones]*spread
	neighbourly [zones]Milliwatts
}

// A zone is a range of distances that have the same fast fading.
type zone uint8

const (
	near zone = iota
	far
	zones
)

func zoneOf(d geo.Metres) zone {
	if d < nearUpTo {
		return near
	}
	return far
}

// NewModel works the tables out.
func NewModel(s Settings) *Model {
	clearSigma, blockedSigma := s.Kind.clearSigma, s.Kind.blockedSigma
	if s.Shadowing != nil {
		clearSigma = *s.Shadowing
		blockedSigma = *s.Shadowing
	}
	m := &Model{
		Settings:    s,
		clear:       s.signalsUnder(s.Kind.clear),
		clearShadow: logNormal(clearSigma),
		isShadowed:  clearSigma > 0,
		fades:       [zones]*spread{near: nakagami(s.NearM), far: nakagami(s.FarM)},
	}
	if s.Kind.HeedsBuildings() {
		m.blocked = s.signalsUnder(s.Kind.blocked)
		m.blockedShadow = logNormal(blockedSigma)
		m.clearChance = bySquaredDistance(func(d float64) float64 { return chanceOfClear(geo.Metres(d)) })
	}
	for zone, fade := range m.fades {
		m.neighbourly[zone] = s.Needed / Milliwatts(fade.median())
	}
	return m
}

func (s *Settings) signalsUnder(formula loss) table {
	return bySquaredDistance(func(d float64) float64 { return float64(s.Power) / formula(s, d).Ratio() })
}

// Range is how far a neighbour can be over a clear line, shadowing aside.
func (m *Model) Range() geo.Metres {
	reach := farthestWith(func(d geo.Metres) bool {
		return Milliwatts(m.clear.at(float64(d*d))) >= m.neighbourly[zoneOf(d)]
	})
	return min(reach, m.horizon(true))
}

// horizon is the distance beyond which no signal counts, where buildings are known or where they are not.
func (m *Model) horizon(amongBuildings bool) geo.Metres {
	if m.Horizon > 0 {
		return m.Horizon
	}
	ofClear := m.audibleUpTo(m.clear, m.clearShadow)
	if !m.Kind.HeedsBuildings() {
		return ofClear
	}
	clearUpTo := longestClearLine
	if !amongBuildings {
		clearUpTo = farthestWith(func(d geo.Metres) bool { return chanceOfClear(d) >= negligible })
	}
	return max(min(ofClear, clearUpTo), m.audibleUpTo(m.blocked, m.blockedShadow))
}

// audibleUpTo is how far some signals have more than a negligible chance of being above the floor.
func (m *Model) audibleUpTo(signals table, shadow *spread) geo.Metres {
	const stride = 8 // a sample of the shadows is enough
	return farthestWith(func(d geo.Metres) bool {
		lacking := float64(m.Floor) / signals.at(float64(d*d))
		var chances float64
		for i := stride / 2; i < len(shadow); i += stride {
			chances += m.fades[zoneOf(d)].chanceOf(lacking / float64(shadow[i]))
		}
		return chances*stride/float64(len(shadow)) >= negligible
	})
}

// farthestWith returns, to the next whole metre, the distance at which something stops holding.
func farthestWith(holds func(geo.Metres) bool) geo.Metres {
	within, beyond := 0, int(farthestHorizon)
	for beyond-within > 1 {
		if middle := (within + beyond) / 2; holds(geo.Metres(middle)) {
			within = middle
		} else {
			beyond = middle
		}
	}
	return geo.Metres(beyond)
}
