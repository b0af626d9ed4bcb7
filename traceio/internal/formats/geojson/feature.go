package geojson

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

func (r *reader) readFeature(feature *jsonfile.Value) error {
	r.count++
	geometry := feature.Get("temporalgeometry")
	if geometry == nil {
		geometry = feature.Get("geometry")
	}
	if r.count == 1 && r.units() == gather.Degrees && isProjected(geometry.Get("coordinates")) {
		return fmt.Errorf("%s:%d: the coordinates are not degrees; if they are true metres, as in UTM, give --units metres",
			r.Name, feature.Line)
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

// isProjected reports whether a geometry starts too far from zero to be even a faulty place in degrees.
func isProjected(coordinates *jsonfile.Value) bool {
	const farthest = 1000
	for len(coordinates.List()) > 0 {
		coordinates = &coordinates.Items[0]
	}
	x, _ := number.Parse(coordinates.Bytes(), number.DotMark)
	return math.Abs(x) > farthest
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
	if len(position) > timeInPosition {
		r.fields = append(r.fields, table.Field{Name: "coordinates.4", Value: position[timeInPosition].Text})
	}
	r.fields = appendMembers(r.fields, "", feature.Get("properties"))
	if r.units() == gather.Metres {
		isLatitude := func(f table.Field) bool { return column.HasWord([]byte(f.Name), "lat latitude") }
		r.fields = slices.DeleteFunc(r.fields, isLatitude)
	}

	idName := "id"
	if feature.Get("properties", "id") != nil {
		idName = "feature_id"
	}
	id, _ := r.idOf(feature)
	r.fields = append(r.fields,
		table.Field{Name: idName, Value: feature.Get("id").Bytes()},
		table.Field{Name: featureID, Value: id})
	r.fields = append(r.fields, r.outer...)
	return r.fields
}

// appendMembers appends those of an object and of the objects in it, but not its arrays.
func appendMembers(fields []table.Field, prefix string, object *jsonfile.Value) []table.Field {
	const mostMembers = 200
	if !object.Is(jsonfile.Object) {
		return fields
	}
	for i := 0; i < len(object.Items) && len(fields) < mostMembers; i++ {
		member := &object.Items[i]
		name := prefix + string(member.Key)
		if member.Is(jsonfile.Object) {
			fields = appendMembers(fields, name+".", member)
		} else if !member.Is(jsonfile.Array) && name != featureID {
			fields = append(fields, table.Field{Name: name, Value: member.Text})
		}
	}
	return fields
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
