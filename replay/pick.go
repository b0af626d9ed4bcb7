package replay

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
)

// pick applies a group's Pick and Part.
func (l *loader) pick(group int, tracks []geo.Track) ([]geo.Track, error) {
	g := &l.Groups[group]
	var err error
	if g.Pick > 0 {
		tracks, err = l.pickBest(group, tracks)
		if err != nil {
			return nil, err
		}
	}
	if g.Part != "" {
		tracks, err = partOf(tracks, g.Part)
		if err != nil {
			return nil, within(tablePath("groups", group), err)
		}
	}
	if len(tracks) == 0 {
		return nil, settings.Errorf(keyPath("groups", group, "name"),
			"%.60q has no node in the time replayed; widen the window", g.Name)
	}
	return tracks, nil
}

func (l *loader) pickBest(group int, tracks []geo.Track) ([]geo.Track, error) {
	g := &l.Groups[group]
	s := l.sourceOf[group]
	if g.Pick > len(tracks) {
		return nil, settings.Errorf(keyPath("groups", group, "pick"),
			"only %d nodes are there in the window; pick no more than that, or widen it", len(tracks))
	}
	switch g.PickBy {
	case "distance":
		rank(tracks, s, distanceScore)
	case "presence":
		rank(tracks, s, presenceScore)
	case "routes":
		if s == nil || s.Routes == nil {
			return nil, settings.Errorf(keyPath("groups", group, "pick_by"), `only a GTFS feed has routes; use "distance"`)
		}
		rank(tracks, s, distanceScore)
		tracks = overRoutes(tracks, s.Routes, g.Pick)
	}
	return tracks[:g.Pick], nil
}

func distanceScore(t geo.Track) float64 { return float64(t.Length()) }

func presenceScore(t geo.Track) float64 { return float64(timePresent(t)) }

// rank sorts tracks from the highest score down. The nodes of a contact list
// have only their time in contact to go by. The source is nil if there is no trace.
func rank(tracks []geo.Track, s *source, score func(geo.Track) float64) {
	inContact := map[string]float64{}
	if s != nil {
		for _, c := range s.Contacts {
			inContact[s.Tracks[c.A].ID] += float64(c.Down - c.Up)
			inContact[s.Tracks[c.B].ID] += float64(c.Down - c.Up)
		}
	}
	scores := map[string]float64{}
	for _, t := range tracks {
		scores[t.ID] = score(t) + inContact[t.ID]
	}
	slices.SortStableFunc(tracks, func(a, b geo.Track) int { return cmp.Compare(scores[b.ID], scores[a.ID]) })
}

// overRoutes takes the best vehicle of each route, then the second best, and
// so on. When a round has more routes than are needed, it takes them at even
// steps through their names.
func overRoutes(tracks []geo.Track, routeOf map[string]string, count int) []geo.Track {
	fleets := map[string][]geo.Track{}
	for _, t := range tracks {
		route := routeOf[t.ID]
		fleets[route] = append(fleets[route], t)
	}
	routes := slices.Sorted(maps.Keys(fleets))

	var picked []geo.Track
	for round := 0; len(picked) < count; round++ {
		routes = slices.DeleteFunc(routes, func(route string) bool { return len(fleets[route]) <= round })
		needed := min(count-len(picked), len(routes))
		for i := range needed {
			route := routes[i*len(routes)/needed]
			picked = append(picked, fleets[route][round])
		}
	}
	return picked
}

// partOf returns, for a fraction such as "2/3", every third track from the second.
func partOf(tracks []geo.Track, fraction string) ([]geo.Track, error) {
	var part, parts int
	_, err := fmt.Sscanf(fraction+"\n", "%d/%d\n", &part, &parts)
	if err != nil || part < 1 || part > parts {
		return nil, settings.Errorf("part", `%.40q is not a part; write "1/2" or "2/2"`, fraction)
	}
	step := min(parts, len(tracks)) // or a huge one would overflow
	var kept []geo.Track
	for i := part - 1; i < len(tracks); i += step {
		kept = append(kept, tracks[i])
	}
	return kept, nil
}
