package geo

import (
	"context"
	"math/rand/v2"
	"strconv"
	"time"
	"unsafe"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/progress"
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
	walk    func(*walker)
	stretch func(Mobility) stretch
}

// models has a row for each word that [Mobility] allows as its Model.
var models = map[string]model{
	"waypoint":  {walk: (*walker).randomWaypoint, stretch: Mobility.toDestination},
	"direction": {walk: (*walker).randomDirection, stretch: Mobility.toTurn},
	"streets":   {walk: (*walker).streets, stretch: Mobility.toFare},
	"routes":    {walk: (*walker).route, stretch: Mobility.toStop},
}

// Generate makes the tracks, which are named from "0" and run from time 0.
// A node's track does not depend on how many others there are.
// It refuses at once tracks that would not fit in memory.
func Generate(m Mobility) ([]Track, error) { return GenerateContext(context.Background(), m) }

// GenerateContext is [Generate], and stops if the context ends.
func GenerateContext(ctx context.Context, m Mobility) ([]Track, error) {
	if err := settings.Complete(&m); err != nil {
		return nil, err
	}
	if err := m.checkSize(); err != nil {
		return nil, err
	}
	show, end := progress.Begin(ctx, "generating")
	defer end()

	const margin = 1.05
	scratch := make(Path, 0, int(margin*m.waypointsEach()))
	tracks := make([]Track, m.Nodes)
	for node := range tracks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		scratch = m.walk(node, scratch)
		path := scratch.copyPart(0, Seconds(m.Duration.Seconds()))
		tracks[node] = Track{ID: strconv.Itoa(node), Paths: []Path{path}}
		show(float64(node+1) / float64(m.Nodes))
	}
	return tracks, nil
}

// checkSize refuses tracks that are too large, and blames the duration or the nodes.
func (m Mobility) checkSize() error {
	const (
		mostWaypoints = 2e9 // so that 32 bits number the legs of any path
		waypointBytes = memory.Bytes(unsafe.Sizeof(Waypoint{}))
		trackBytes    = memory.Bytes(80)
	)
	waypoints, err := m.Waypoints()
	if err != nil {
		return err
	}
	key := "nodes"
	if m.waypointsEach() > float64(m.Nodes) {
		key = "duration"
	}

	withScratch := waypoints + m.waypointsEach()
	err = memory.Check(waypointBytes.Times(withScratch) + trackBytes.Times(float64(m.Nodes)))
	if err != nil {
		return settings.Errorf(key, "the tracks %v; use fewer nodes or a shorter duration", err)
	}
	if waypoints > mostWaypoints {
		return settings.Errorf(key, "this would make over %g waypoints; use fewer nodes or a shorter duration", mostWaypoints)
	}
	return nil
}

// walk returns a node's path, which may run past both ends of the time. It takes the space of scratch.
func (m Mobility) walk(node int, scratch Path) Path {
	stream := xxhash.Sum64String(m.Model + strconv.Itoa(node))
	w := walker{Mobility: m, node: node, rand: rand.New(rand.NewPCG(m.Seed, stream)), path: scratch}
	models[m.Model].walk(&w)
	return w.path
}
