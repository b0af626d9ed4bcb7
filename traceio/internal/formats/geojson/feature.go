package geojson

import (
	"strconv"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

func (r *reader) readFeature(feature *jsonfile.Value) error {
	r.count++
	geometry := feature.Get("temporalgeometry")
	if geometry == nil {
		geometry = feature.Get("geometry")
	}
	if !jsonfile.Named(geometry.Get("type").Bytes(), "point") {
		return r.Source.Settle(feature.Line, r.addTrack(feature, geometry))
	}

	position := geometry.Get("coordinates").List()
	if !isPosition(position) {
		return r.Source.Settle(feature.Line, ledger.Damaged("feature %d is a point without a position", r.count))
	}
	return r.sink.Add(feature.Line, r.fieldsOf(feature, position))
}

// isPosition reports whether there is a longitude and a latitude, and perhaps more.
func isPosition(items []jsonfile.Value) bool {
	return len(items) >= 2 && len(items[0].Text) > 0 && len(items[1].Text) > 0
}

// fieldsOf puts the place first, so that it outranks any property of the same name.
func (r *reader) fieldsOf(feature *jsonfile.Value, position []jsonfile.Value) []table.Field {
	x, y := "longitude", "latitude"
	if r.units() == gather.Metres {
		x, y = "x", "y"
	}
	r.fields = append(r.fields[:0], table.Field{Name: x, Value: position[0].Text}, table.Field{Name: y, Value: position[1].Text})
	r.addProperties("", feature.Get("properties"))

	idName := "id"
	if feature.Get("properties", "id") != nil {
		idName = "feature_id"
	}
	id, _ := r.idOf(feature)
	r.fields = append(r.fields,
		table.Field{Name: idName, Value: feature.Get("id").Bytes()},
		table.Field{Name: featureID, Value: id})
	return r.fields
}

func (r *reader) addProperties(prefix string, properties *jsonfile.Value) {
	if !properties.Is(jsonfile.Object) {
		return
	}
	for i := range properties.Items {
		property := &properties.Items[i]
		name := prefix + string(property.Key)
		isPlaceInDegrees := r.units() == gather.Metres && column.HasWord(property.Key, "lat latitude")
		switch {
		case property.Is(jsonfile.Object):
			r.addProperties(name+".", property)
		case name != featureID && !isPlaceInDegrees:
			r.fields = append(r.fields, table.Field{Name: name, Value: property.Text})
		}
	}
}

// idOf returns a feature's own ID or name, or else its number in the file.
func (r *reader) idOf(feature *jsonfile.Value) (id []byte, isOwn bool) {
	for _, v := range []*jsonfile.Value{feature.Get("id"), feature.Get("properties", "id"), feature.Get("properties", "name")} {
		if len(v.Bytes()) > 0 {
			return v.Text, true
		}
	}
	return strconv.AppendInt(nil, int64(r.count), 10), false
}
