package buildings

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/extent"
	"github.com/ndnroam/ndnroam/internal/text"
)

// A Survey is buildings as a file has them.
type Survey struct {
	// Name is what messages call the file.
	Name      string
	Outlines  []orb.Polygon
	InDegrees bool
	// Stated is the area that the file says it covers, or nil.
	Stated *orb.Bound
}

const (
	// nearby is how far from the tracks' rectangle a building is still kept, in metres.
	nearby = 5000
	// margin is how far beyond its outermost buildings a file is taken to know, in metres.
	margin = 50
	// farthestFromOrigin keeps buildings where the ground tilts by under 20°. Seen from above the origin, they shrink by under 6%.
	farthestFromOrigin geo.Metres = 2_000_000
)

// Around returns the city of those buildings that are near some tracks, whose projection is nil if they
// were given in metres. It uses the outlines up. It is an error if none is near.
func (s *Survey) Around(tracks []geo.Track, projection *geo.Projection) (*City, error) {
	travelled := extent.Around(tracks)
	if s.InDegrees != (projection != nil) {
		return nil, fmt.Errorf("%s: the buildings are %s, and the nodes are %s, so they have no common origin; "+
			"give both in degrees, or both in metres (SUMO writes degrees with --fcd-output.geo and --proj.plain-geo)",
			s.Name, s.where(), boxInWords(travelled, projection))
	}

	var kept []orb.Polygon
	var built extent.Box
	for _, outline := range s.Outlines {
		if box := boxOf(outline, projection); travelled.GapTo(box) <= nearby {
			kept = append(kept, outline)
			built.Join(box)
		}
	}
	if len(kept) == 0 {
		return nil, fmt.Errorf("%s: the buildings are %s, and the nodes are %s; %s",
			s.Name, s.where(), boxInWords(travelled, projection), s.remedy(travelled, projection))
	}

	if projection != nil && built.Centre().Distance(geo.Point{}) > farthestFromOrigin {
		return nil, fmt.Errorf("%s: the buildings are %s, too far round the globe from most of the nodes, which are %s; "+
			"replay each city by itself", s.Name, s.where(), degreesInWords(projection.Origin()))
	}

	area := built.Flat().Pad(margin)
	if s.Stated != nil {
		area = area.Union(boxOf(s.Stated.ToPolygon(), projection).Flat())
	}
	parts := make([]orb.Polygon, 0, len(kept))
	for _, outline := range kept {
		for _, ring := range outline {
			for i := range ring {
				ring[i] = flat(placeOf(ring[i], projection))
			}
		}
		parts = appendParts(parts, outline)
	}
	return New(parts, overlap(area, travelled.Flat().Pad(nearby))), nil
}

// overlap is a point at a corner of one, if the two have nothing in common.
func overlap(a, b orb.Bound) orb.Bound {
	least := orb.Point{max(a.Left(), b.Left()), max(a.Bottom(), b.Bottom())}
	most := orb.Point{max(least.X(), min(a.Right(), b.Right())), max(least.Y(), min(a.Top(), b.Top()))}
	return orb.Bound{Min: least, Max: most}
}

// boxOf takes an outline as its file has it. A building is small enough for two corners of its rectangle to do.
func boxOf(outline orb.Polygon, projection *geo.Projection) extent.Box {
	rectangle := newBuilding(outline).box
	b := extent.At(placeOf(rectangle.Min, projection))
	b.Add(placeOf(rectangle.Max, projection))
	return b
}

func placeOf(p orb.Point, projection *geo.Projection) geo.Point {
	if projection == nil {
		return geo.Point{X: p.X(), Y: p.Y()}
	}
	return projection.Project(geo.LatLon{Lat: p.Lat(), Lon: p.Lon()})
}

// middle returns a corner of the file's middle building, which unlike the centre of them all is where some are.
func (s *Survey) middle() orb.Point { return s.Outlines[len(s.Outlines)/2][0][0] }

func (s *Survey) where() string {
	if s.InDegrees {
		return degreesInWords(geo.LatLon{Lat: s.middle().Lat(), Lon: s.middle().Lon()})
	}
	return metresInWords(s.middle())
}

func (s *Survey) remedy(travelled extent.Box, projection *geo.Projection) string {
	if projection == nil {
		return "check that both are of one city, and have one origin (SUMO shifts a network by its netOffset)"
	}
	swapped := extent.At(placeOf(orb.Point{s.middle().Y(), s.middle().X()}, projection))
	if travelled.GapTo(swapped) <= nearby {
		return "latitude and longitude look swapped in one of them; GeoJSON has the longitude first"
	}
	return "check that both are of one city"
}

func boxInWords(b extent.Box, projection *geo.Projection) string {
	if projection == nil {
		return metresInWords(flat(b.Centre()))
	}
	return degreesInWords(projection.Unproject(b.Centre()))
}

func degreesInWords(l geo.LatLon) string {
	return fmt.Sprintf("near latitude %.3f, longitude %.3f", l.Lat, l.Lon)
}

func metresInWords(p orb.Point) string {
	return fmt.Sprintf("near x = %s m, y = %s m", text.Count(int64(math.Round(p.X()))), text.Count(int64(math.Round(p.Y()))))
}

// Extent returns the width and height of all the buildings, and says where they are.
func (s *Survey) Extent() (width, height geo.Metres, where string) {
	var projection *geo.Projection
	if s.InDegrees {
		projection = geo.NewProjection(geo.LatLon{Lat: s.middle().Lat(), Lon: s.middle().Lon()})
	}
	var all extent.Box
	for _, outline := range s.Outlines {
		all.Join(boxOf(outline, projection))
	}
	return geo.Metres(all.Most.X - all.Least.X), geo.Metres(all.Most.Y - all.Least.Y), boxInWords(all, projection)
}
