package geo

import (
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/internal/settings"
)

// Mobility describes synthetic tracks in a square. The tags give each field's
// key in a scenario file, and the default that its zero value stands for.
type Mobility struct {
	// Model is one of:
	//
	//   - "waypoint": straight to a random place, a pause, and again. It starts
	//     in its steady state, so there is no warm-up to discard.
	//   - "direction": a new random heading at every Turn, reflected at the edges.
	//   - "streets": taxis that drive over a street grid, mostly towards the centre.
	//   - "routes": buses that ply fixed lines across that grid, four to a line.
	Model    string        `key:"model" default:"waypoint" oneof:"waypoint,direction,streets,routes"`
	Nodes    int           `key:"nodes" default:"50" min:"1" max:"1000000"`
	Side     Metres        `key:"side" default:"1000" min:"1" max:"1e7"`
	Duration time.Duration `key:"duration" default:"1h" min:"1ms" max:"8760h"`
	// Speeds are uniform between these, in metres per second.
	MinSpeed float64 `key:"min_speed" default:"5" min:"0.01" max:"1000"`
	MaxSpeed float64 `key:"max_speed" default:"15" min:"0.01" max:"1000"`
	// Pause is the longest stop at a destination; stops are uniform up to it.
	Pause time.Duration `key:"pause" min:"0s" max:"8760h"`
	Turn  time.Duration `key:"turn" default:"10s" min:"1ms"`
	// Block is the distance between streets.
	Block Metres `key:"block" default:"250" min:"1"`
	Seed  uint64 `key:"seed"`
}

// A model is one way to move.
type model struct {
	walk func(*walker)
	// longestLeg is the seconds after which a node at the top speed needs a waypoint, wherever it is going.
	longestLeg func(Mobility) float64
}

// models has a row for each word that [Mobility] allows as its Model.
var models = map[string]model{
	"waypoint":  {walk: (*walker).randomWaypoint, longestLeg: unbounded},
	"direction": {walk: (*walker).randomDirection, longestLeg: oneTurn},
	"streets":   {walk: (*walker).streets, longestLeg: oneBlock},
	"routes":    {walk: (*walker).route, longestLeg: oneBlock},
}

func unbounded(Mobility) float64 { return math.Inf(1) }

func oneTurn(m Mobility) float64 { return m.Turn.Seconds() }

func oneBlock(m Mobility) float64 { return float64(m.Block) / m.MaxSpeed }

const mostGenerated = 100_000_000

// Generate makes the tracks, which are named from "0" and run from time 0.
// A node's track does not depend on how many others there are.
func Generate(m Mobility) ([]Track, error) {
	if err := settings.Complete(&m); err != nil {
		return nil, err
	}
	if err := m.check(); err != nil {
		return nil, err
	}
	tracks := make([]Track, m.Nodes)
	for node := range tracks {
		tracks[node] = m.track(node)
	}
	return tracks, nil
}

// check finds the faults that lie between settings.
func (m Mobility) check() error {
	if m.MinSpeed > m.MaxSpeed {
		return settings.Errorf("max_speed", "%v is below the least speed, %v; raise it or lower that",
			m.MaxSpeed, m.MinSpeed)
	}
	waypoints := float64(m.Nodes) * m.Duration.Seconds() / m.legSeconds()
	if waypoints > mostGenerated {
		return settings.Errorf("nodes", "this would make over %d waypoints; use fewer nodes or a shorter duration",
			mostGenerated)
	}
	return nil
}

// legSeconds is about how long a leg takes at the top speed.
func (m Mobility) legSeconds() float64 {
	halfwayAcross := float64(m.Side) / 2 / m.MaxSpeed
	return min(halfwayAcross, models[m.Model].longestLeg(m))
}

func (m Mobility) track(node int) Track {
	id := strconv.Itoa(node)
	stream := xxhash.Sum64String(m.Model + id)
	w := walker{Mobility: m, node: node, rand: rand.New(rand.NewPCG(m.Seed, stream))}
	models[m.Model].walk(&w)
	path := w.path.Clip(0, Seconds(m.Duration.Seconds()))
	return Track{ID: id, Paths: []Path{path}}
}
