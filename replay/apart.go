package replay

import (
	"fmt"
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/extent"
	"github.com/ndnroam/ndnroam/internal/text"
)

// A sojourn is the box around some tracks, in space and in time.
type sojourn struct {
	extent.Box
	from, until geo.Seconds
}

func (l *loader) sojournOf(nodes ...int32) sojourn {
	s := sojourn{from: geo.Seconds(math.Inf(1)), until: geo.Seconds(math.Inf(-1))}
	var tracks []geo.Track
	for _, node := range nodes {
		if t := l.world.Nodes[node].Track; hasPosition(t) {
			tracks = append(tracks, t)
			s.from = min(s.from, t.Paths[0].Start())
			s.until = max(s.until, t.Paths[len(t.Paths)-1].End())
		}
	}
	s.Box = extent.Around(tracks)
	return s
}

// whyApart gives the likeliest reason that a group does not meet another, and a remedy.
func (l *loader) whyApart(group, other int) string {
	own := l.sojournOf(l.members[group]...)
	others := l.sojournOf(l.members[other]...)
	gap := own.GapTo(others.Box)
	distance := fmt.Sprintf("they are at least %s from those of %s", distanceInWords(gap), l.groupInWords(other))
	slip := l.slipOf(own.Box, others.Box)

	switch {
	case !own.IsSet || !others.IsSet:
		return "the nodes of a contact list have no positions, and meet only those of their own list"
	case slip != "":
		return distance + ", and in one of the two " + slip
	case gap > l.farthestReach(group):
		return distance + "; check their places and units, and the range"
	case own.until < others.from || others.until < own.from:
		return "they are never present at the same time; check the window, and the traces' time zones"
	}
	return "they never come within range; check the range and the window"
}

func (l *loader) farthestReach(group int) geo.Metres {
	var reach geo.Metres
	for _, radio := range l.world.Nodes[l.members[group][0]].Radios {
		reach = max(reach, l.ranges[radio])
	}
	return reach
}

func distanceInWords(d geo.Metres) string {
	const kilometre = 1000
	if d < 10*kilometre {
		return fmt.Sprintf("%.0f m", math.Floor(float64(d)))
	}
	return text.Count(int(d/kilometre)) + " km"
}

// slips lists the usual mistakes in writing a place on the globe. Each undoes itself.
var slips = []struct {
	undo    func(geo.LatLon) geo.LatLon
	inWords string
}{
	{
		undo:    func(p geo.LatLon) geo.LatLon { return geo.LatLon{Lat: p.Lon, Lon: p.Lat} },
		inWords: "latitude and longitude look swapped; latlon takes the latitude first, and a table has columns to say which is which",
	},
	{
		undo:    func(p geo.LatLon) geo.LatLon { return geo.LatLon{Lat: p.Lat, Lon: -p.Lon} },
		inWords: "the longitude looks to have the wrong sign; west is negative",
	},
	{
		undo:    func(p geo.LatLon) geo.LatLon { return geo.LatLon{Lat: -p.Lat, Lon: p.Lon} },
		inWords: "the latitude looks to have the wrong sign; south is negative",
	},
}

// slipOf names a mistake without which some far nodes would be among the others. It returns "" if there is none.
func (l *loader) slipOf(own, others extent.Box) string {
	const (
		farAway = 50_000 // metres
		// Undoing the mistake must take the nodes this many times nearer.
		muchNearer = 50
	)
	gap := own.GapTo(others)
	if l.projection == nil || !own.IsSet || !others.IsSet || gap < farAway {
		return ""
	}
	centre := l.projection.Unproject(own.Centre())
	for _, slip := range slips {
		meant := extent.At(l.projection.Project(slip.undo(centre)))
		if meant.GapTo(others) < gap/muchNearer {
			return slip.inWords
		}
	}
	return ""
}
