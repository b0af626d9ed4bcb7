package replay

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
)

// choices are what [Load] goes by where a scenario leaves something to it.
type choices struct {
	// fleet is what the assumed range, units and requests are made to suit.
	fleet fleet
	// spacing holds the range by which nodes are placed, by the radio's name.
	spacing map[string]geo.Metres
	// byTheRoad is set if they are then moved out from among the buildings.
	byTheRoad bool

	// ground stands for the files and the squares that the vehicles move in. The sites hold only there.
	ground     string
	projection *geo.Projection
	sites      map[string]site // by the group's name
}

// A site is what a group's nodes are placed by: the busy spots, or the area for a grid or for generated tracks.
type site struct {
	spots []spot
	area  *orb.Bound
}

// Pin returns a scenario that keeps to what [Load] chooses for a model, which may be that same scenario:
// the range, the number of units and the rate of requests that are assumed, and the places of counted
// nodes. A change to one of its settings then changes nothing else. Only with other
// traces, or another side to generated tracks, are the nodes placed anew.
func Pin(ctx context.Context, s, model Scenario) (Scenario, error) {
	l, err := loadBy(ctx, model, func(l *loader) error { return l.take(l.makeWhole, l.addNodes) })
	if err != nil {
		return s, err
	}
	s.pinned = new(l.chosen) // a copy, so that the tracks can be freed
	return s, nil
}

// fleetToSuit is the scenario's own fleet, unless one of its kind is pinned.
func (l *loader) fleetToSuit() fleet {
	l.chosen.fleet = l.fleet()
	if l.pinned != nil && l.pinned.fleet.isLike(l.chosen.fleet) {
		l.chosen.fleet = l.pinned.fleet
	}
	return l.chosen.fleet
}

func (f *fleet) isLike(other fleet) bool {
	return f.nodes > 0 && other.nodes > 0 && f.hasPositions() == other.hasPositions()
}

// takeUpPinnedSites starts the layout from what is pinned, as far as that still holds.
func (l *loader) takeUpPinnedSites() {
	c := &l.chosen
	c.ground = l.ground()
	c.projection = l.projection
	c.sites = map[string]site{}
	c.spacing = map[string]geo.Metres{}
	for i := range l.Radios {
		c.spacing[l.Radios[i].Name] = l.Radios[i].reach()
	}
	c.byTheRoad = l.heedsBuildings()
	if l.pinned == nil {
		return
	}

	c.byTheRoad = l.pinned.byTheRoad
	maps.Copy(c.spacing, l.pinned.spacing)
	if l.pinned.ground == c.ground {
		for name, s := range l.pinned.sites {
			c.sites[name] = s.reprojected(l.pinned.projection, l.projection)
		}
	}
}

func (l *loader) ground() string {
	var parts []string
	for _, g := range l.Groups {
		switch {
		case len(g.Trace) > 0:
			parts = append(parts, fmt.Sprint(g.Trace, g.Columns, g.Units))
		case g.Generate != nil:
			parts = append(parts, fmt.Sprint(g.Generate.Side))
		}
	}
	return fmt.Sprintf("%q", parts)
}

// reprojected is needed since the origin of a trace's metres goes by its window.
func (s site) reprojected(from, to *geo.Projection) site {
	if from == nil || to == nil || from.Origin() == to.Origin() {
		return s
	}
	move := func(p geo.Point) geo.Point { return to.Project(from.Unproject(p)) }

	s.spots = slices.Clone(s.spots)
	for i := range s.spots {
		s.spots[i].centre = move(s.spots[i].centre)
	}
	if s.area != nil {
		least := move(geo.Point{X: s.area.Left(), Y: s.area.Bottom()})
		most := move(geo.Point{X: s.area.Right(), Y: s.area.Top()})
		s.area = &orb.Bound{Min: orb.Point{least.X, least.Y}, Max: orb.Point{most.X, most.Y}}
	}
	return s
}

func (l *loader) spacingOf(r *Radio) geo.Metres { return l.chosen.spacing[r.Name] }

func (l *loader) spotsFor(g *Group, vehicles []geo.Track, side geo.Metres) []spot {
	if l.chosen.sites[g.Name].spots == nil {
		l.chosen.sites[g.Name] = site{spots: spotsByVisits(vehicles, side)}
	}
	return l.chosen.sites[g.Name].spots
}

func (l *loader) areaFor(g *Group, vehicles []geo.Track) orb.Bound {
	if l.chosen.sites[g.Name].area == nil {
		l.chosen.sites[g.Name] = site{area: new(geo.Bounds(vehicles))}
	}
	return *l.chosen.sites[g.Name].area
}

// guideFor returns the tracks that a group is laid out by. Generated ones go only by the area of those.
func (l *loader) guideFor(g *Group, placed []geo.Track) []geo.Track {
	if g.Generate == nil || !slices.ContainsFunc(placed, hasPosition) {
		return placed
	}
	area := l.areaFor(g, placed)
	return l.standingAt([]geo.Point{{X: area.Left(), Y: area.Bottom()}, {X: area.Right(), Y: area.Top()}})
}
