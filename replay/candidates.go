package replay

import (
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// A nodeOrigin is one of the keys that say where a group's nodes come from.
type nodeOrigin struct {
	isGiven func(g *Group) bool
	// tracks returns all the nodes that a group may pick from. Those already placed guide it.
	tracks func(l *loader, group int, placed []geo.Track) ([]geo.Track, error)
}

// nodeOrigins lists the origins, of which a group has exactly one.
var nodeOrigins = []nodeOrigin{
	{isGiven: func(g *Group) bool { return len(g.Trace) > 0 }, tracks: (*loader).tracedNodes},
	{isGiven: func(g *Group) bool { return g.Generate != nil }, tracks: (*loader).generatedNodes},
	{isGiven: func(g *Group) bool { return len(g.At) > 0 }, tracks: (*loader).nodesAtXY},
	{isGiven: func(g *Group) bool { return len(g.LatLon) > 0 }, tracks: (*loader).nodesAtLatLon},
	{isGiven: func(g *Group) bool { return g.Count > 0 }, tracks: (*loader).countedNodes},
	{isGiven: func(g *Group) bool { return g.Topology != "" }, tracks: (*loader).routers},
	{isGiven: func(g *Group) bool { return g.TransitStub != nil }, tracks: (*loader).routers},
}

// candidates returns all the nodes that a group may pick from.
func (l *loader) candidates(i int, placed []geo.Track) ([]geo.Track, error) {
	g := &l.Groups[i]
	var given []nodeOrigin
	for _, origin := range nodeOrigins {
		if origin.isGiven(g) {
			given = append(given, origin)
		}
	}
	if len(given) != 1 {
		return nil, settings.Errorf(keyPath("groups", i, "trace"),
			"give the group %.60q exactly one of trace, generate, at, latlon, count, topology and transit_stub", g.Name)
	}
	if l.isInMetres(i) && l.anyInDegrees() {
		return nil, settings.Errorf(keyPath("groups", i, "name"),
			"%.60q is in metres and another group is in degrees, so they have no common origin; use one or the other", g.Name)
	}
	return given[0].tracks(l, i, placed)
}

func (l *loader) isInMetres(group int) bool {
	if s := l.sourceOf[group]; s != nil {
		return s.Projection == nil && hasPosition(s.Tracks[0])
	}
	return len(l.Groups[group].At) > 0
}

func (l *loader) anyInDegrees() bool {
	return l.projection != nil || slices.ContainsFunc(l.Groups, func(g Group) bool { return len(g.LatLon) > 0 })
}

// tracedNodes returns the nodes of a trace, less those that are absent throughout the replay.
func (l *loader) tracedNodes(group int, _ []geo.Track) ([]geo.Track, error) {
	s := l.sourceOf[group]
	onlyListsNodes := len(s.Contacts) > 0 || s.isLog()
	var tracks []geo.Track
	for _, t := range s.Tracks {
		switch {
		case s.Fixed:
			tracks = append(tracks, geo.Fixed(t.ID, t.Paths[0][0].Point, 0, l.span))
		case onlyListsNodes || hasPosition(t):
			tracks = append(tracks, t)
		}
	}
	return tracks, nil
}

// generatedNodes makes synthetic tracks, centred on the real ones if there are any.
func (l *loader) generatedNodes(group int, placed []geo.Track) ([]geo.Track, error) {
	tracks, err := geo.GenerateContext(l.ctx, l.mobilityOf(group))
	if err != nil {
		return nil, within(keyPath("groups", group, "generate"), err)
	}
	l.summary.Synthetic = true

	anyTrace := slices.ContainsFunc(l.sourceOf, func(s *source) bool { return s != nil })
	if anyTrace || l.projection != nil {
		centreOn(tracks, placed)
	}
	return tracks, nil
}

// mobilityOf returns the settings with which a group is generated.
func (l *loader) mobilityOf(group int) geo.Mobility {
	mobility := *l.Groups[group].Generate
	mobility.Duration = l.length()
	mobility.Seed += uint64(group) << 32 // or two groups with the same settings would drive the same way
	return mobility
}

// numbered returns nodes that have no place.
func numbered(count int) []geo.Track {
	tracks := make([]geo.Track, count)
	for i := range tracks {
		tracks[i].ID = strconv.Itoa(i)
	}
	return tracks
}
