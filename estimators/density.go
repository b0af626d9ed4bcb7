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
	return surveyedDensity{node.Sensors.Density}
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
	const mostCells, mostNodes = 1024, 4096
	return &learnedDensity{
		DensitySettings: s, sensors: node.Sensors, nextLook: math.MinInt64,
		cells:     ndncache.NewTable[cell, census](mostCells),
		everMet:   ndncache.NewTable[ndncache.NodeID, struct{}](mostNodes),
		sightings: ndncache.NewTable[sighting, struct{}](mostNodes),
	}, nil
}

// lookEvery spaces out the readings of the sensors on a busy node.
const lookEvery = 2 * time.Second

type cell struct{ east, north int64 }

type sighting struct {
	cell
	window int64
	node   int64
}

type census struct {
	window   int64
	seen     int     // in that window
	share    float64 // in that window
	open     bool
	estimate float64 // from the windows before
	finished bool
}

// closeBefore folds a window that has ended into the estimate.
func (c *census) closeBefore(window int64) {
	if !c.open || c.window >= window {
		return
	}
	if c.finished {
		c.share = (c.estimate + c.share) / 2
	}
	*c = census{estimate: c.share, finished: true}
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

func (d *learnedDensity) cellAfter(now ndncache.Time, ahead time.Duration) (cell, bool) {
	if d.sensors.Motion == nil || d.sensors.Neighbours == nil {
		return cell{}, false
	}
	m, ok := d.sensors.Motion(now)
	along := func(at, speed float64) int64 { return int64(math.Floor((at + speed*ahead.Seconds()) / d.CellMetres)) }
	return cell{along(m.X, m.VX), along(m.Y, m.VY)}, ok
}

func (d *learnedDensity) Observe(e ndncache.Event) {
	if e.Now < d.nextLook {
		return
	}
	d.nextLook = e.Now.Add(lookEvery)
	here, ok := d.cellAfter(e.Now, 0)
	if !ok {
		return
	}
	window, c := int64(e.Now)/int64(d.Window), d.cells.Put(here)
	c.closeBefore(window)
	c.window, c.open = window, true
	d.neighbours = d.sensors.Neighbours(e.Now, d.neighbours[:0])
	for _, id := range d.neighbours {
		d.everMet.Put(id)
		if s := (sighting{here, window, int64(id)}); d.sightings.Get(s) == nil {
			d.sightings.Put(s)
			c.seen++
		}
	}
	c.share = min(1, float64(c.seen)/float64(max(1, d.everMet.Len())))
}

func (d *learnedDensity) Estimate(now ndncache.Time, _ ndncache.Name) float64 {
	ahead, ok := d.cellAfter(now, d.Lookahead)
	c := d.cells.Get(ahead)
	if !ok || c == nil {
		return 0
	}
	c.closeBefore(int64(now) / int64(d.Window))
	return c.estimate
}
