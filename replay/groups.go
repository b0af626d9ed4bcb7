package replay

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

const maxNodes = 1_000_000

// A listedNode is a node of a contact list, which has no position.
type listedNode struct {
	source *source
	id     string
}

// addNodes adds the groups that bring their own places first, since the others
// are laid out around them.
func (l *loader) addNodes() error {
	tracks := make([][]geo.Track, len(l.Groups))
	l.sourceOf = append(l.sourceOf, make([]*source, len(l.Groups)-len(l.sourceOf))...)
	var moving, standing []geo.Track
	for _, stage := range []func(*Group) bool{
		func(g *Group) bool { return g.Generate == nil && g.Count == 0 },
		func(g *Group) bool { return g.Generate != nil },
		func(g *Group) bool { return g.Generate == nil && g.Count > 0 },
	} {
		placed := slices.Clone(moving)
		if len(placed) == 0 {
			placed = slices.Clone(standing)
		}
		for i := range l.Groups {
			if !stage(&l.Groups[i]) {
				continue
			}
			var err error
			if tracks[i], err = l.tracksOf(i, placed); err == nil {
				tracks[i], err = l.pick(i, tracks[i])
			}
			if err != nil {
				return err
			}
			if l.moves(i) {
				moving = append(moving, tracks[i]...)
			} else {
				standing = append(standing, tracks[i]...)
			}
		}
	}
	for i := range l.Groups {
		if err := l.addGroup(i, tracks[i]); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) moves(group int) bool {
	s := l.sourceOf[group]
	return l.Groups[group].Generate != nil || s != nil && !s.Fixed && len(s.Requests) == 0
}

// tracksOf returns all the nodes that a group may pick from.
func (l *loader) tracksOf(i int, vehicles []geo.Track) ([]geo.Track, error) {
	g, s := &l.Groups[i], l.sourceOf[i]
	given := 0
	for _, has := range []bool{s != nil, g.Generate != nil, len(g.At) > 0, len(g.LatLon) > 0, g.Count > 0, g.Topology != "", g.TransitStub != nil} {
		if has {
			given++
		}
	}
	inMetres := len(g.At) > 0 || s != nil && s.Projection == nil && len(s.Tracks[0].Paths) > 0
	switch {
	case given != 1:
		return nil, settings.Errorf(path("groups", i, "trace"), "give the group %.60q exactly one of trace, generate, at, latlon, count, topology and transit_stub", g.Name)
	case inMetres && (l.projection != nil || slices.ContainsFunc(l.Groups, func(g Group) bool { return len(g.LatLon) > 0 })):
		return nil, settings.Errorf(path("groups", i, "name"), "%.60q is in metres and another group is in degrees, so they have no common origin; use one or the other", g.Name)
	case g.Generate != nil:
		return l.generate(i, vehicles)
	case g.Topology != "" || g.TransitStub != nil:
		return l.routers(i)
	case s != nil && !s.Fixed:
		listed := len(s.Contacts)+len(s.Requests) > 0
		return slices.DeleteFunc(slices.Clone(s.Tracks), func(t geo.Track) bool { return len(t.Paths) == 0 && !listed }), nil
	}

	var places []geo.Point
	var err error
	if s != nil {
		for _, t := range s.Tracks {
			places = append(places, t.Paths[0][0].Point)
		}
	} else if places, err = l.placesOf(i, vehicles); err != nil {
		return nil, err
	}
	tracks := make([]geo.Track, max(g.Count, len(places)))
	for j := range tracks {
		if tracks[j].ID = strconv.Itoa(j); s != nil {
			tracks[j].ID = s.Tracks[j].ID
		}
		if places != nil {
			tracks[j] = geo.Fixed(tracks[j].ID, places[j], 0, l.span)
		}
	}
	return tracks, nil
}

// generate makes synthetic tracks, centred on the real ones if there are any.
func (l *loader) generate(i int, placed []geo.Track) ([]geo.Track, error) {
	m := *l.Groups[i].Generate
	m.Duration = time.Duration(link.At(l.span))
	m.Seed += uint64(i) << 32 // or two groups with the same settings would drive the same way
	tracks, err := geo.Generate(m)
	if fault, ok := errors.AsType[*settings.Error](err); ok {
		fault.Path = path("groups", i, "generate."+fault.Path)
	}
	if l.summary.Synthetic = true; err == nil && slices.ContainsFunc(l.sourceOf, func(s *source) bool { return s != nil }) || l.projection != nil {
		from, to := geo.Bounds(tracks).Center(), geo.Bounds(placed).Center()
		for _, t := range tracks {
			for j := range t.Paths[0] {
				t.Paths[0][j].X += to.X() - from.X()
				t.Paths[0][j].Y += to.Y() - from.Y()
			}
		}
	}
	return tracks, err
}

func (l *loader) addGroup(i int, tracks []geo.Track) error {
	g := &l.Groups[i]
	if g.Store > 0 && g.StoreBytes > 0 {
		return settings.Errorf(path("groups", i, "store_bytes"), "the group has store too; keep one of the two")
	}
	if len(l.world.Nodes)+len(tracks) > maxNodes {
		return settings.Errorf(path("groups", i, "name"), "the scenario has over %d nodes, the limit; use fewer", maxNodes)
	}
	var radios []int
	for _, name := range g.Radios {
		radio, err := l.radioCalled(path("groups", i, "radios"), name)
		if err != nil {
			return err
		}
		if !slices.Contains(radios, radio) {
			radios = append(radios, radio)
		}
	}
	var members []int32
	for _, track := range tracks {
		id := int32(len(l.world.Nodes))
		if g.Stay {
			track = staying(track, l.span)
		}
		if len(track.Paths) == 0 {
			l.listed[listedNode{l.sourceOf[i], track.ID}] = id
		}
		members = append(members, id)
		l.world.Nodes = append(l.world.Nodes, engine.Node{
			Name: g.Name + "/" + track.ID, Group: i, Radios: radios, Track: track, Presence: presence(track, l.span),
			Relay: !slices.Contains(g.Roles, "leaf"),
			Node: ndncache.Node{
				ID: ndncache.NodeID(id), Capacity: g.Store + g.StoreBytes, InBytes: g.StoreBytes > 0,
				Mobile: l.moves(i), Station: slices.Contains(g.Roles, "station"),
			},
		})
	}
	l.members = append(l.members, members)
	l.summary.Groups = append(l.summary.Groups, GroupSummary{g.Name, len(members)})
	return nil
}

// staying extends a track to both ends of the replay.
func staying(t geo.Track, end geo.Seconds) geo.Track {
	if t.Paths = slices.Clone(t.Paths); len(t.Paths) == 0 {
		return t
	}
	if first := &t.Paths[0]; first.Start() > 0 {
		*first = slices.Concat(geo.Path{{Point: (*first)[0].Point}}, *first)
	}
	if last := &t.Paths[len(t.Paths)-1]; last.End() < end {
		*last = slices.Concat(*last, geo.Path{{T: end, Point: (*last)[len(*last)-1].Point}})
	}
	return t
}

func presence(t geo.Track, end geo.Seconds) []engine.Span {
	var spans []engine.Span
	for _, p := range t.Paths {
		spans = append(spans, engine.Span{From: link.At(p.Start()), Until: link.Until(p.End(), end)})
	}
	if len(spans) == 1 && spans[0] == (engine.Span{Until: ndncache.Never}) {
		return nil
	}
	return spans
}
