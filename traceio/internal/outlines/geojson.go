package outlines

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// otherAreas are the keys by which OpenStreetMap marks an area as something else, if it has no key "building".
var otherAreas = []string{
	"aeroway", "amenity", "boundary", "building:part", "highway", "landuse",
	"leisure", "natural", "place", "railway", "tourism", "water", "waterway",
}

type geoJSONReader struct {
	*Set
	file     *input.Text
	features int
	// marked counts the outlines that have the property "building". Doubtful has the indexes of those that have only others.
	marked   int
	doubtful []int
}

func (s *Set) readGeoJSON(file *input.Text) error {
	r := geoJSONReader{Set: s, file: file}
	if err := jsonfile.EachInSmallParts(file, r.readObject); err != nil {
		return err
	}
	r.dropDoubtful()
	return nil
}

// readObject takes a collection, a feature or a bare geometry.
func (r *geoJSONReader) readObject(v *jsonfile.Value) error {
	features := v.Get("features")
	if features == nil {
		return r.file.Settle(v.Line, r.readFeature(v))
	}
	r.readBox(v.Get("bbox").List())
	for i := range features.List() {
		feature := &features.Items[i]
		if err := r.file.Source.Settle(feature.Line, r.readFeature(feature)); err != nil {
			return err
		}
	}
	return nil
}

// readBox takes the least and then the most of two axes or of three.
func (r *geoJSONReader) readBox(numbers []jsonfile.Value) {
	least, hasLeast := pointOf(numbers)
	most, hasMost := pointOf(numbers[len(numbers)/2:])
	if hasLeast && hasMost {
		r.state(orb.Bound{Min: least, Max: most})
	}
}

func (r *geoJSONReader) readFeature(feature *jsonfile.Value) error {
	r.features++
	geometry := feature.Get("geometry")
	if geometry == nil && feature.Get("coordinates") == nil && feature.Get("geometries") == nil {
		return nil
	}
	if geometry == nil {
		geometry = feature
	}

	tags := feature.Get("properties")
	if nested := tags.Get("tags"); nested.Is(jsonfile.Object) {
		tags = nested
	}
	isMarked := isYes(tags.Get("building"))
	polygons := appendPolygons(nil, geometry)
	if isMarked && len(polygons) == 0 {
		polygons = wallsOf(geometry)
	}
	isUnderground := string(tags.Get("location").Bytes()) == underground
	switch {
	case len(polygons) == 0:
		return nil // points and other lines are not counted, as they are not in OpenStreetMap
	case isUnderground || !isMarked && isMarkedOtherwise(tags):
		return ledger.Expected(notABuilding)
	}

	what := func() string { return fmt.Sprint("feature ", r.features) }
	rings, isSound := ringsOf(polygons)
	if !isSound {
		return broken(what(), "has coordinates that are not rings of [x, y]")
	}
	if err := r.add(rings, what); err != nil {
		return err
	}
	switch {
	case isMarked:
		r.marked++
	case tags.Is(jsonfile.Object) && len(tags.Items) > 0:
		r.doubtful = append(r.doubtful, len(r.Outlines)-1)
	}
	return nil
}

// dropDoubtful is for the export of a whole map, in which most polygons say that they are buildings, and the rest are not.
func (r *geoJSONReader) dropDoubtful() {
	if len(r.doubtful) == 0 || r.marked <= len(r.doubtful) {
		return
	}
	for _, i := range r.doubtful {
		r.Outlines[i] = nil
	}
	r.Outlines = slices.DeleteFunc(r.Outlines, func(outline orb.Polygon) bool { return outline == nil })
	r.file.Ledger.Dropped[notABuilding] += len(r.doubtful)
}

func isYes(tag *jsonfile.Value) bool {
	value := tag.Bytes()
	return !tag.Is(jsonfile.Null) && len(value) > 0 && !isNo(string(value))
}

func isNo(value string) bool { return value == "no" || value == "false" }

func isMarkedOtherwise(tags *jsonfile.Value) bool {
	hasKey := func(key string) bool { return isYes(tags.Get(key)) }
	return isNo(string(tags.Get("building").Bytes())) || slices.ContainsFunc(otherAreas, hasKey)
}

// appendPolygons appends each polygon's array of rings.
func appendPolygons(polygons []jsonfile.Value, geometry *jsonfile.Value) []jsonfile.Value {
	kind := geometry.Get("type").Bytes()
	coordinates := jsonfile.Value{}
	if given := geometry.Get("coordinates"); given != nil {
		coordinates = *given
	}
	switch {
	case jsonfile.Named(kind, "polygon"):
		return append(polygons, coordinates)
	case jsonfile.Named(kind, "multipolygon") && len(coordinates.List()) == 0:
		return append(polygons, coordinates) // so that it is counted as broken
	case jsonfile.Named(kind, "multipolygon"):
		return append(polygons, coordinates.List()...)
	}
	parts := geometry.Get("geometries").List()
	for i := range parts {
		polygons = appendPolygons(polygons, &parts[i])
	}
	return polygons
}

// wallsOf takes a building's lines for its rings, as some exports of OpenStreetMap have them.
func wallsOf(geometry *jsonfile.Value) (polygons []jsonfile.Value) {
	kind := geometry.Get("type").Bytes()
	coordinates := geometry.Get("coordinates")
	switch {
	case coordinates == nil:
		return nil
	case jsonfile.Named(kind, "multilinestring"):
		return []jsonfile.Value{*coordinates}
	case jsonfile.Named(kind, "linestring"):
		return []jsonfile.Value{{Kind: jsonfile.Array, Items: []jsonfile.Value{*coordinates}}}
	}
	return nil
}

func ringsOf(polygons []jsonfile.Value) (rings []orb.Ring, isSound bool) {
	for _, polygon := range polygons {
		for _, positions := range polygon.List() {
			ring := make(orb.Ring, len(positions.List()))
			for i := range ring {
				ring[i], isSound = pointOf(positions.Items[i].List())
				if !isSound {
					return nil, false
				}
			}
			rings = append(rings, ring)
		}
	}
	return rings, true
}

func pointOf(numbers []jsonfile.Value) (p orb.Point, isPoint bool) {
	if len(numbers) < 2 {
		return p, false
	}
	return parsePoint(numbers[0].Text, numbers[1].Text)
}
