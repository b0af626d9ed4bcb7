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

const mostGenerated = 100_000_000

// Generate makes the tracks, which are named from "0" and run from time 0.
// A node's track does not depend on how many others there are.
func Generate(m Mobility) ([]Track, error) {
	if err := settings.Complete(&m); err != nil {
		return nil, err
	}
	if m.MinSpeed > m.MaxSpeed {
		return nil, settings.Errorf("max_speed", "%v is below the least speed, %v; raise it or lower that", m.MaxSpeed, m.MinSpeed)
	}
	legTime := float64(m.Side) / 2 / m.MaxSpeed
	if m.Model == "direction" {
		legTime = min(legTime, m.Turn.Seconds())
	} else if m.Model != "waypoint" {
		legTime = min(legTime, float64(m.Block)/m.MaxSpeed)
	}
	if float64(m.Nodes)*m.Duration.Seconds()/legTime > mostGenerated {
		return nil, settings.Errorf("nodes", "this would make over %d waypoints; use fewer nodes or a shorter duration", mostGenerated)
	}
	tracks := make([]Track, m.Nodes)
	for i := range tracks {
		w := walker{Mobility: m, node: i, rand: rand.New(rand.NewPCG(m.Seed, xxhash.Sum64String(m.Model+strconv.Itoa(i))))}
		switch m.Model {
		case "waypoint":
			w.randomWaypoint()
		case "direction":
			w.randomDirection()
		case "streets":
			w.streets()
		default:
			w.route()
		}
		tracks[i] = Track{strconv.Itoa(i), []Path{w.path.Clip(0, Seconds(m.Duration.Seconds()))}}
	}
	return tracks, nil
}

// A walker builds the path of one node.
type walker struct {
	Mobility
	node int
	rand *rand.Rand
	path Path
}

func (w *walker) done() bool { return float64(w.path.End()) >= w.Duration.Seconds() }

func (w *walker) here() Point { return w.path[len(w.path)-1].Point }

func (w *walker) anywhere() Point {
	return Point{X: w.rand.Float64() * float64(w.Side), Y: w.rand.Float64() * float64(w.Side)}
}

func (w *walker) speed() float64 { return w.MinSpeed + w.rand.Float64()*(w.MaxSpeed-w.MinSpeed) }

func (w *walker) reach(place Point, seconds float64) {
	if t := w.path.End() + Seconds(seconds); t > w.path.End() {
		w.path = append(w.path, Waypoint{t, place})
	}
}

func (w *walker) drive(to Point, speed float64) { w.reach(to, float64(w.here().Distance(to))/speed) }

func (w *walker) pause() { w.reach(w.here(), w.rand.Float64()*w.Pause.Seconds()) }

func (w *walker) randomWaypoint() {
	w.startInSteadyState()
	for !w.done() {
		w.drive(w.anywhere(), w.speed())
		w.pause()
	}
}

// startInSteadyState draws the state that an observer finds at a random time:
// long legs, slow speeds and long pauses are the likelier in proportion to the
// time that they take (Navidi and Camp, IEEE TMC 3(1), 2004).
func (w *walker) startInSteadyState() {
	const meanLeg = 0.521405 // in a unit square
	slowness := 1 / w.MinSpeed
	if w.MaxSpeed > w.MinSpeed {
		slowness = math.Log(w.MaxSpeed/w.MinSpeed) / (w.MaxSpeed - w.MinSpeed)
	}
	pausing, driving := w.Pause.Seconds()/2, meanLeg*float64(w.Side)*slowness
	if w.rand.Float64()*(pausing+driving) < pausing {
		w.path = Path{{0, w.anywhere()}}
		w.reach(w.here(), w.Pause.Seconds()*(1-math.Sqrt(w.rand.Float64())))
		return
	}
	from, to := w.anywhere(), w.anywhere()
	for Metres(w.rand.Float64())*math.Sqrt2*w.Side > from.Distance(to) {
		from, to = w.anywhere(), w.anywhere()
	}
	w.path = Path{{0, from.Towards(to, w.rand.Float64())}}
	w.drive(to, w.MinSpeed*math.Pow(w.MaxSpeed/w.MinSpeed, w.rand.Float64()))
	w.pause()
}

func (w *walker) randomDirection() {
	w.path = Path{{0, w.anywhere()}}
	side := float64(w.Side)
	untilEdge := func(at, speed float64) float64 {
		if speed == 0 {
			return math.Inf(1)
		}
		return max(-at/speed, (side-at)/speed)
	}
	for !w.done() {
		sin, cos := math.Sincos(2 * math.Pi * w.rand.Float64())
		velocity := Point{}.plus(Point{X: cos, Y: sin}, w.speed())
		for left, at := w.Turn.Seconds(), w.here(); left > 0 && !w.done(); {
			alongX, alongY := untilEdge(at.X, velocity.X), untilEdge(at.Y, velocity.Y)
			step := min(left, alongX, alongY)
			at = at.plus(velocity, step)
			at.X, at.Y = max(0, min(at.X, side)), max(0, min(at.Y, side))
			w.reach(at, step)
			if left -= step; step == alongX {
				velocity.X = -velocity.X
			}
			if step == alongY {
				velocity.Y = -velocity.Y
			}
		}
		w.pause()
	}
}
