package geo

import (
	"math"

	"github.com/ndnroam/ndnroam/internal/settings"
)

// Waypoints returns about how many waypoints [Generate] would make, without making them.
func (m Mobility) Waypoints() (float64, error) {
	if err := settings.Complete(&m); err != nil {
		return 0, err
	}
	if m.MinSpeed > m.MaxSpeed {
		return 0, settings.Errorf("max_speed", "%v is below the least speed, %v; raise it or lower that",
			m.MaxSpeed, m.MinSpeed)
	}
	return float64(m.Nodes) * m.waypointsEach(), nil
}

// A stretch is the mean of what a node does from one pause to the next.
type stretch struct{ legs, seconds float64 }

func (m Mobility) waypointsEach() float64 {
	const bothEnds = 2
	s := models[m.Model].stretch(m)
	if m.Pause > 0 {
		s.legs++
		s.seconds += m.Pause.Seconds() / 2
	}
	return bothEnds + m.Duration.Seconds()*s.legs/s.seconds
}

// meanLeg is the mean distance between two places in a unit square.
const meanLeg = 0.521405

// secondsPerMetre is the mean of 1/speed.
func (m Mobility) secondsPerMetre() float64 {
	if m.MaxSpeed == m.MinSpeed {
		return 1 / m.MinSpeed
	}
	return math.Log(m.MaxSpeed/m.MinSpeed) / (m.MaxSpeed - m.MinSpeed)
}

func (m Mobility) toDestination() stretch {
	return stretch{legs: 1, seconds: meanLeg * float64(m.Side) * m.secondsPerMetre()}
}

// toTurn has a leg more for each edge that is met. A metre in a random direction goes 2/π along each axis.
func (m Mobility) toTurn() stretch {
	distance := m.Turn.Seconds() * (m.MinSpeed + m.MaxSpeed) / 2
	edges := 2 * (2 / math.Pi) * distance / float64(m.Side)
	return stretch{legs: 1 + edges, seconds: m.Turn.Seconds()}
}

// toFare is a taxi's trip. On each axis, two places downtown are 7/30 of the grid apart on average.
func (m Mobility) toFare() stretch {
	return m.alongBlocks(2 * (7.0 / 30) * float64(m.blocks()+1))
}

func (m Mobility) toStop() stretch { return m.alongBlocks(blocksPerStop) }

func (m Mobility) alongBlocks(count float64) stretch {
	block := float64(min(m.Block, m.Side))
	return stretch{legs: count, seconds: count * block * m.secondsPerMetre()}
}
