package json

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// wrappers are the keys under which NGSI and MongoDB put a value beside its type. They add nothing to its path.
var wrappers = []string{"value", "@value", "$date", "$oid", "$numberLong", "$numberInt", "$numberDouble"}

// A flattener turns an object into fields that are named by their paths.
type flattener struct {
	// names holds each path once, so that a record costs no memory.
	names map[string]string

	path   []byte
	fields []table.Field
	lists  []*jsonfile.Value
}

// flatten appends an object's fields. It leaves out the arrays of arrays or objects, and returns them.
func (f *flattener) flatten(fields []table.Field, object *jsonfile.Value) ([]table.Field, []*jsonfile.Value) {
	f.fields = fields
	f.lists = nil
	f.path = f.path[:0]
	f.addMembers(object)
	return f.fields, f.lists
}

func (f *flattener) name(path []byte) string {
	const mostNames = 100_000
	name, known := f.names[string(path)]
	if !known {
		name = string(path)
		if len(f.names) < mostNames {
			f.names[name] = name
		}
	}
	return name
}

// add appends a field at the present path, or at one step below it.
func (f *flattener) add(step string, value []byte) {
	f.fields = append(f.fields, table.Field{Name: f.name(appendStep(f.path, []byte(step))), Value: value})
}

func appendStep(path, step []byte) []byte {
	const longestStep = 100
	if len(path) > 0 && len(step) > 0 {
		path = append(path, '.')
	}
	return append(path, step[:min(len(step), longestStep)]...)
}

func (f *flattener) addMembers(object *jsonfile.Value) {
	ownLength := len(f.path)
	for i := range object.Items {
		member := &object.Items[i]
		f.path = f.path[:ownLength]
		if f.addPlace(member, object) {
			continue
		}
		isWrapper := slices.Contains(wrappers, string(member.Key)) && (ownLength > 0 || member.IsContainer())
		if !isWrapper {
			f.path = appendStep(f.path, member.Key)
		}
		f.addValue(member)
	}
}

func (f *flattener) addValue(v *jsonfile.Value) {
	const mostItems = 8
	switch {
	case v.IsList(), isKeyed(v):
		f.lists = append(f.lists, v)
	case v.Is(jsonfile.Object):
		f.addMembers(v)
	case v.Is(jsonfile.Array):
		for i := range min(len(v.Items), mostItems) {
			f.add(strconv.Itoa(i+1), v.Items[i].Text)
		}
	default:
		f.add("", v.Text)
	}
}

// addPlace takes the coordinates of a GeoJSON point, or NGSI's "latitude, longitude", and reports whether it was one.
func (f *flattener) addPlace(member, owner *jsonfile.Value) bool {
	var lon, lat []byte
	switch {
	case jsonfile.Named(member.Key, "coordinates") && len(member.List()) >= 2 && !member.IsList():
		isPoint := jsonfile.Named(owner.Get("type").Bytes(), "point") || string(f.path) == "location"
		if !isPoint {
			return false
		}
		lon, lat = member.Items[0].Text, member.Items[1].Text

	case jsonfile.Named(member.Key, "value") && string(owner.Get("type").Bytes()) == "geo:point":
		lat, lon, _ = bytes.Cut(member.Text, []byte(","))
		if !number.Is(lat) {
			return false
		}

	default:
		return false
	}
	f.add("longitude", bytes.TrimSpace(lon))
	f.add("latitude", bytes.TrimSpace(lat))
	return true
}
