package estimators

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// SurveyedDensity reads the share of all vehicles around the node from its
// Density sensor: a profile made beforehand, as in Leira et al. 2022. It is 0
// on a node without one.
func SurveyedDensity(node ndncache.Node) ndncache.Estimator {
	return surveyedDensity{read: node.Sensors.Density}
}

type surveyedDensity struct{ read func(ndncache.Time) float64 }

func (surveyedDensity) Observe(ndncache.Event) {}

func (s surveyedDensity) Estimate(now ndncache.Time, _ ndncache.Name) float64 {
	if s.read == nil {
		return 0
	}
	return s.read(now)
}

// DensitySettings are the settings of [LearnedDensity].
type DensitySettings struct {
	CellMetres float64       `key:"cell" default:"1750" min:"1" max:"1e6" help:"side of a cell in metres"`
	Window     time.Duration `key:"window" default:"15m" min:"1s" help:"span over which vehicles are counted"`
	Lookahead  time.Duration `key:"lookahead" default:"1m" min:"1ms" max:"24h" help:"how far ahead the node's cell is predicted"`
}

// LearnedDensity estimates the share of all vehicles, from 0 to 1, in the cell
// that the node is heading to, from what it saw itself in past windows.
//
// A cell's figure for one window is the number of distinct neighbours met
// there over the number ever met anywhere. Each window moves the estimate half
// way to its figure. The estimate is 0 for a cell with no finished window, and
// on a node without the Motion and Neighbours sensors.
func LearnedDensity(node ndncache.Node, s DensitySettings) (ndncache.Estimator, error) {
	if err := settings.Complete(&s); err != nil {
		return nil, err
	}
	const (
		mostCells = 1024
		mostNodes = 4096
	)
	return &learnedDensity{
		DensitySettings: s,
		sensors:         node.Sensors,
		cells:           ndncache.NewTable[cell, census](mostCells),
		everMet:         ndncache.NewTable[ndncache.NodeID, struct{}](mostNodes),
		sightings:       ndncache.NewTable[sighting, struct{}](mostNodes),
		nextLook:        math.MinInt64,
	}, nil
}

// lookEvery spaces out the readings of the sensors on a busy node.
const lookEvery = 2 * time.Second

type cell struct{ east, north int64 }

// A sighting is of one node, in one cell and window.
type sighting struct {
	cell
	window int64
	node   int64
}

// A census is what is known of one cell.
type census struct {
	window      int64
	seen        int     // in that window
	share       float64 // in that window
	open        bool
	estimate    float64 // from the windows before
	hasEstimate bool
}

// closeBefore folds a window that has ended into the estimate.
func (c *census) closeBefore(window int64) {
	if !c.open || c.window >= window {
		return
	}
	estimate := c.share
	if c.hasEstimate {
		estimate = (c.estimate + c.share) / 2
	}
	*c = census{estimate: estimate, hasEstimate: true}
}

type learnedDensity struct {
	DensitySettings
	sensors    ndncache.Sensors
	cells      *ndncache.Table[cell, census]
	everMet    *ndncache.Table[ndncache.NodeID, struct{}]
	sightings  *ndncache.Table[sighting, struct{}]
	nextLook   ndncache.Time
	neighbours []ndncache.NodeID
}

// cellAfter is where the node will be if it keeps its velocity.
func (d *learnedDensity) cellAfter(now ndncache.Time, ahead time.Duration) (cell, bool) {
	if d.sensors.Motion == nil || d.sensors.Neighbours == nil {
		return cell{}, false
	}
	motion, known := d.sensors.Motion(now)
	x := motion.X + motion.VX*ahead.Seconds()
	y := motion.Y + motion.VY*ahead.Seconds()
	return cell{east: d.cellNumber(x), north: d.cellNumber(y)}, known
}

func (d *learnedDensity) cellNumber(metres float64) int64 {
	return int64(math.Floor(metres / d.CellMetres))
}

func (d *learnedDensity) windowAt(now ndncache.Time) int64 { return int64(now) / int64(d.Window) }

func (d *learnedDensity) Observe(e ndncache.Event) {
	if e.Now < d.nextLook {
		return
	}
	d.nextLook = e.Now.Add(lookEvery)
	if here, known := d.cellAfter(e.Now, 0); known {
		d.countNeighbours(e.Now, here)
	}
}

// countNeighbours adds those not yet seen in this cell and window to the cell's census.
func (d *learnedDensity) countNeighbours(now ndncache.Time, here cell) {
	window := d.windowAt(now)
	counts := d.cells.Put(here)
	counts.closeBefore(window)
	counts.window = window
	counts.open = true

	d.neighbours = d.sensors.Neighbours(now, d.neighbours[:0])
	for _, id := range d.neighbours {
		d.everMet.Put(id)
		seen := sighting{cell: here, window: window, node: int64(id)}
		if d.sightings.Get(seen) == nil {
			d.sightings.Put(seen)
			counts.seen++
		}
	}

	everMet := max(1, d.everMet.Len())
	counts.share = min(1, float64(counts.seen)/float64(everMet))
}

func (d *learnedDensity) Estimate(now ndncache.Time, _ ndncache.Name) float64 {
	ahead, known := d.cellAfter(now, d.Lookahead)
	if !known {
		return 0
	}
	counts := d.cells.Get(ahead)
	if counts == nil {
		return 0
	}
	counts.closeBefore(d.windowAt(now))
	return counts.estimate
}
