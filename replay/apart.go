package replay

import (
	"fmt"
	"math"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
)

// An extent is the box around some tracks, in space and in time.
type extent struct {
	least, most geo.Point
	from, until geo.Seconds
	isSet       bool
}

func extentAround(tracks []geo.Track) extent {
	var e extent
	for _, track := range tracks {
		for _, path := range track.Paths {
			for _, waypoint := range path {
				e.add(waypoint)
			}
		}
	}
	return e
}

func (e *extent) add(w geo.Waypoint) {
	if !e.isSet {
		*e = extent{least: w.Point, most: w.Point, from: w.T, until: w.T, isSet: true}
	}
	e.least = geo.Point{X: min(e.least.X, w.X), Y: min(e.least.Y, w.Y), Z: min(e.least.Z, w.Z)}
	e.most = geo.Point{X: max(e.most.X, w.X), Y: max(e.most.Y, w.Y), Z: max(e.most.Z, w.Z)}
	e.from = min(e.from, w.T)
	e.until = max(e.until, w.T)
}

// gap is the least distance between two boxes.
func (e *extent) gap(other extent) geo.Metres {
	between := geo.Point{
		X: max(0, e.least.X-other.most.X, other.least.X-e.most.X),
		Y: max(0, e.least.Y-other.most.Y, other.least.Y-e.most.Y),
		Z: max(0, e.least.Z-other.most.Z, other.least.Z-e.most.Z),
	}
	return between.Distance(geo.Point{})
}

func (l *loader) extentOfNodes(nodes ...int32) extent {
	tracks := make([]geo.Track, len(nodes))
	for i, node := range nodes {
		tracks[i] = l.world.Nodes[node].Track
	}
	return extentAround(tracks)
}

// whyApart gives the likeliest reason that a group does not meet another, and a remedy.
func (l *loader) whyApart(group, other int) string {
	own := l.extentOfNodes(l.members[group]...)
	others := l.extentOfNodes(l.members[other]...)
	gap := own.gap(others)
	distance := fmt.Sprintf("they are at least %s from those of %s", distanceInWords(gap), l.groupInWords(other))
	slip := l.slipOf(own, others)

	switch {
	case !own.isSet || !others.isSet:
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
func (l *loader) slipOf(own, others extent) string {
	const (
		farAway = 50_000 // metres
		// Undoing the mistake must take the nodes this many times nearer.
		muchNearer = 50
	)
	gap := own.gap(others)
	if l.projection == nil || !own.isSet || !others.isSet || gap < farAway {
		return ""
	}
	centre := l.projection.Unproject(own.least.Towards(own.most, 0.5))
	for _, slip := range slips {
		var meant extent
		meant.add(geo.Waypoint{Point: l.projection.Project(slip.undo(centre))})
		if meant.gap(others) < gap/muchNearer {
			return slip.inWords
		}
	}
	return ""
}
