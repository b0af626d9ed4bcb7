package clean

import (
	"context"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// A cleaner works on one core, and so has counts of its own.
type cleaner struct {
	rules Rules
	// needed is the window with its margins.
	window, needed window.Span
	survey         *gather.Survey
	// projection is nil for files in metres.
	projection *geo.Projection

	points  int
	dropped map[string]int

	// These are of the node being cleaned.
	maxSpeed float64 // km/h
	signs    *Signs
}

func newCleaner(rules Rules, w *window.Window, survey *gather.Survey, projection *geo.Projection) *cleaner {
	return &cleaner{
		rules:      rules,
		window:     w.Span,
		needed:     w.Needed(),
		survey:     survey,
		projection: projection,
		dropped:    map[string]int{},
	}
}

func (c *cleaner) inDegrees() bool { return c.projection != nil }

// clean fills in the track of each node that is not placed.
func (c *cleaner) clean(ctx context.Context, nodes []*gather.Node, tracks []geo.Track, signs []Signs) error {
	var scratch []gather.Fix
	for i, n := range nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if n.Kind == gather.Tripped {
			scratch = gather.AppendTrips(scratch[:0], n.Trips)
			n.Fixes = scratch
			n.Trips = nil
		}
		c.signs = &signs[i]
		c.maxSpeed = c.rules.MaxSpeed
		if n.Flies {
			c.maxSpeed = c.rules.MaxAirSpeed
		}
		if err := c.tidy(n); err != nil {
			return err
		}
		c.observe(n)
		if n.Kind == gather.Placed {
			continue
		}
		if n.Kind.IsFromReceiver() && c.inDegrees() {
			c.dropWild(n)
		}
		whole := geo.Track{ID: n.ID, Paths: c.paths(n)}
		tracks[i] = whole.Clip(c.window.From, c.window.To)
		n.Fixes = nil
	}
	return nil
}

// tidy leaves a node with the fixes that bear on the window, in order and in metres.
func (c *cleaner) tidy(n *gather.Node) error {
	if n.Kind.IsUnordered() && c.needed != window.Always() {
		n.Fixes = slices.DeleteFunc(n.Fixes, func(f gather.Fix) bool { return !c.needed.Holds(f.T) })
	}
	if c.inDegrees() && c.survey.SawZero {
		c.dropFixes(n, ledger.ZeroPosition, func(i int) bool {
			return c.survey.IsNoFix(gather.LatLonOf(n.Fixes[i].Point))
		})
	}
	if n.Kind.IsUnordered() {
		c.order(n)
	}
	if c.inDegrees() {
		return c.project(n)
	}
	return nil
}

func (c *cleaner) project(n *gather.Node) error {
	for i := range n.Fixes {
		f := &n.Fixes[i]
		place := gather.LatLonOf(f.Point)
		if !place.Valid() {
			return fmt.Errorf("node %.60q is at %v, %v, which is not in degrees; check --units", n.ID, f.X, f.Y)
		}
		if c.survey.HasHeights {
			f.Point = c.projection.ProjectAbove(place, geo.Metres(f.Z))
		} else {
			f.Point = c.projection.Project(place)
		}
	}
	return nil
}

// dropFixes removes the fixes that reject picks, in order, and counts those in the window.
// Reject may look at the fix that it is given and at later ones.
func (c *cleaner) dropFixes(n *gather.Node, reason string, reject func(i int) bool) {
	kept := 0
	for i := range n.Fixes {
		if !reject(i) {
			n.Fixes[kept] = n.Fixes[i]
			kept++
		} else if c.window.Holds(n.Fixes[i].T) || n.Kind == gather.Placed {
			c.dropped[reason]++
		}
	}
	n.Fixes = n.Fixes[:kept]
}
