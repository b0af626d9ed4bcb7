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
func (l *loader) pick(i int, tracks []geo.Track) ([]geo.Track, error) {
	g := &l.Groups[i]
	if g.Pick > len(tracks) {
		return nil, settings.Errorf(path("groups", i, "pick"), "only %d nodes are there in the window; pick no more than that, or widen it", len(tracks))
	}
	if g.Pick > 0 {
		if g.PickBy != "first" {
			tracks = ranked(tracks, l.measure(i))
		}
		if g.PickBy == "routes" {
			if l.sourceOf[i] == nil || l.sourceOf[i].Routes == nil {
				return nil, settings.Errorf(path("groups", i, "pick_by"), `only a GTFS feed has routes; use "distance"`)
			}
			tracks = overRoutes(tracks, l.sourceOf[i].Routes, g.Pick)
		}
		tracks = tracks[:g.Pick]
	}
	if g.Part != "" {
		var part, parts int
		if _, err := fmt.Sscanf(g.Part+"\n", "%d/%d\n", &part, &parts); err != nil || part < 1 || part > parts {
			return nil, settings.Errorf(path("groups", i, "part"), `%.40q is not a part; write "1/2" or "2/2"`, g.Part)
		}
		all := tracks
		tracks = nil
		for j := part - 1; j < len(all); j += min(parts, len(all)) {
			tracks = append(tracks, all[j])
		}
	}
	if len(tracks) == 0 {
		return nil, settings.Errorf(path("groups", i, "name"), "%.60q has no node in the time replayed; widen the window", g.Name)
	}
	return tracks, nil
}

// measure returns what a group's nodes are ranked by. Those of a contact list have only their time in contact.
func (l *loader) measure(i int) func(geo.Track) float64 {
	inContact := map[string]float64{}
	if s := l.sourceOf[i]; s != nil {
		for _, c := range s.Contacts {
			inContact[s.Tracks[c.A].ID] += float64(c.Down - c.Up)
			inContact[s.Tracks[c.B].ID] += float64(c.Down - c.Up)
		}
	}
	return func(t geo.Track) float64 {
		if l.Groups[i].PickBy == "presence" {
			return float64(timePresent(t)) + inContact[t.ID]
		}
		return float64(t.Length()) + inContact[t.ID]
	}
}

func timePresent(t geo.Track) (sum geo.Seconds) {
	for _, p := range t.Paths {
		sum += p.End() - p.Start()
	}
	return sum
}

func ranked(tracks []geo.Track, measure func(geo.Track) float64) []geo.Track {
	scores := map[string]float64{}
	for _, t := range tracks {
		scores[t.ID] = measure(t)
	}
	slices.SortStableFunc(tracks, func(a, b geo.Track) int { return cmp.Compare(scores[b.ID], scores[a.ID]) })
	return tracks
}

// overRoutes takes the best vehicle of each route, then the second best, and
// so on. When a round has more routes than are needed, it takes them at even
// steps through their names.
func overRoutes(tracks []geo.Track, routeOf map[string]string, count int) []geo.Track {
	fleets := map[string][]geo.Track{}
	for _, t := range tracks {
		fleets[routeOf[t.ID]] = append(fleets[routeOf[t.ID]], t)
	}
	var picked []geo.Track
	for round := 0; len(picked) < count; round++ {
		routes := slices.DeleteFunc(slices.Sorted(maps.Keys(fleets)), func(r string) bool { return len(fleets[r]) <= round })
		needed := min(count-len(picked), len(routes))
		for i := range needed {
			picked = append(picked, fleets[routes[i*len(routes)/needed]][round])
		}
	}
	return picked
}
