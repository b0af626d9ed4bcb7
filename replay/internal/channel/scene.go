package channel

import (
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/buildings"
)

// A Scene is a model among some tracks and buildings. It never changes, so runs may share it.
type Scene struct {
	*Model
	// Tracks are by node. One that lacks the radio has no paths.
	Tracks []geo.Track
	// Span is where the tracks' clock stops.
	Span geo.Seconds
	// Horizon is the distance beyond which no signal counts.
	Horizon geo.Metres
	city    *buildings.City
}

// NewScene takes nil for a city whose buildings are not known.
func NewScene(m *Model, tracks []geo.Track, span geo.Seconds, city *buildings.City) *Scene {
	return &Scene{Model: m, Tracks: tracks, Span: span, Horizon: m.horizon(city != nil), city: city}
}

// A spot is where a node is.
type spot struct {
	geo.Point
	// luck is a hash of the seed and of the square that the node is in.
	luck uint64
}

// squareSide is that of the squares within which shadowing and the luck of a clear line
// hold. Going any way, a node comes to a new one every π/4 of a side: about 10 m.
const squareSide = 13

func newSpot(p geo.Point, seed uint64) spot {
	column := uint64(int64(math.Floor(p.X * (1.0 / squareSide))))
	row := uint64(int64(math.Floor(p.Y * (1.0 / squareSide))))
	return spot{Point: p, luck: mix(mix(seed+column) + row)}
}

// mix is the finaliser of SplitMix64: each bit of the result depends on every bit of x.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (s *spot) squaredDistance(to *spot) float64 {
	x, y, z := s.X-to.X, s.Y-to.Y, s.Z-to.Z
	return x*x + y*y + z*z
}

// luckWith is a hash of two places, and the same both ways.
func (s *spot) luckWith(other *spot) uint64 { return mix(s.luck + other.luck) }

// meanSignal is that between two spots within the horizon, before fast fading. One that is below least may be given as 0.
func (s *Scene) meanSignal(a, b *spot, least Milliwatts, suspect *buildings.Suspect) Milliwatts {
	squared := a.squaredDistance(b)
	luck := a.luckWith(b)
	ifClear := Milliwatts(s.clear.at(squared) * s.clearShadow.draw(luck))
	if s.blocked == nil {
		return ifClear
	}
	// Within a few metres the formulas cross, but a building never helps.
	ifBlocked := min(ifClear, Milliwatts(s.blocked.at(squared)*s.blockedShadow.draw(luck)))

	// A building that is known is in the way, wherever the line is. Those that are not known are left to chance.
	isUnlucky := float64(uint32(luck>>32)) >= s.clearChance.at(squared)*(1<<32)
	switch {
	case isUnlucky && (s.city == nil || !s.city.Covers(a.Towards(b.Point, 0.5))):
		return ifBlocked
	case s.city == nil:
		return ifClear
	case s.Kind.countsWalls:
		return s.throughWalls(ifClear, a.Point, b.Point, least)
	case s.city.IsClear(a.Point, b.Point, suspect):
		return ifClear
	}
	return ifBlocked
}

func (s *Scene) throughWalls(signal Milliwatts, a, b geo.Point, least Milliwatts) Milliwatts {
	for obstacle := range s.city.Obstacles(a, b) {
		loss := lossPerWall*DB(obstacle.Walls) + lossPerMetre*DB(obstacle.Indoors)
		signal /= Milliwatts(loss.Ratio())
		if signal < least {
			return 0
		}
	}
	return signal
}
