// Package geojson reads and writes GeoJSON. Lines with a time for each position are
// tracks. Points are read as a table: fixed nodes, unless their times make tracks.
package geojson

import (
	"bytes"
	"fmt"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Format is GeoJSON, and the OGC's Moving Features in it.
var Format = &format.Format{
	Name: "geojson",
	Text: &format.Text{
		Clues:   []format.Clue{{Strength: format.Schema, Found: hasFeatures}},
		Records: records,
	},
	Writer: &format.Writer{Name: "geojson", Write: write},
}

// featureID is the field with a point's ID, or else its name, or else its number.
const featureID = "feature"

func hasFeatures(head *input.Head) bool {
	if !jsonfile.Opens(head) {
		return false
	}
	lower := bytes.ToLower(head.Bytes())
	has := func(word string) bool { return bytes.Contains(lower, []byte(`"`+word+`"`)) }
	namesFeatures := has("feature") || has("features")
	return has("featurecollection") || namesFeatures && has("coordinates") || has("feature") && has("geometry")
}

type reader struct {
	*input.Text
	sink *table.Sink
	// count is that of the features so far.
	count int
	// sawCollection is set once there has been an array of features, even an empty one.
	sawCollection bool
	// spans are those of the lines so far, by the ID of their node.
	spans map[string][]window.Span
	// outer are the members of the present collection, such as the time of its poll.
	outer, fields []table.Field
}

func records(file *input.Text) table.Records {
	return table.Records{PlaceID: featureID, Each: func(sink *table.Sink) error {
		r := reader{Text: file, sink: sink, spans: map[string][]window.Span{}}
		if err := file.UseUnits(r.units()); err != nil {
			return err
		}
		if err := jsonfile.Each(file, r.findFeatures); err != nil {
			return err
		}
		if r.count == 0 && !r.sawCollection {
			return fmt.Errorf("%s:1: the JSON has no GeoJSON features; leave out --format, or give --format json", file.Name)
		}
		return nil
	}}
}

// units are degrees by the standard, but older files may be in a projection.
func (r *reader) units() gather.Units {
	if r.Given.Units == gather.Metres {
		return gather.Metres
	}
	return gather.Degrees
}

// findFeatures reads a feature, or looks for them inside whatever else a value is.
func (r *reader) findFeatures(v *jsonfile.Value) error {
	isFeature := jsonfile.Named(v.Get("type").Bytes(), "feature") || v.Get("geometry") != nil
	if isFeature {
		return r.readFeature(v)
	}
	for i := range v.Items {
		item := &v.Items[i]
		if jsonfile.Named(item.Key, "features") && item.Is(jsonfile.Array) {
			if err := r.readCollection(v, item); err != nil {
				return err
			}
		} else if err := r.findFeatures(item); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readCollection(collection, features *jsonfile.Value) error {
	r.sawCollection = true
	r.outer = appendMembers(r.outer[:0], table.OuterPrefix, collection)
	for i := range features.Items {
		if err := r.readFeature(&features.Items[i]); err != nil {
			return err
		}
	}
	return nil
}
