// Package json reads JSON arrays and JSON Lines of records as a table. The records
// may be nested, may lie in arrays within others, and may be FIWARE's NGSI entities.
package json

import (
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is JSON that no other format claims.
var Format = &format.Format{
	Name: "json",
	Text: &format.Text{
		Clues:   []format.Clue{{Strength: format.Opening, Found: jsonfile.Opens}},
		Records: records,
	},
}

// stateNames are the columns of a state vector in the answers of OpenSky's API.
var stateNames = []string{
	"icao24", "callsign", "origin_country", "time_position", "last_contact", "longitude", "latitude", "baro_altitude",
}

type reader struct {
	file *input.Text
	sink *table.Sink
	flat flattener
	// contents remembers those of the records with some names.
	contents map[string]content
	fields   []table.Field
}

func records(file *input.Text) table.Records {
	return table.Records{Each: func(sink *table.Sink) error {
		r := reader{file: file, sink: sink, flat: flattener{names: map[string]string{}}, contents: map[string]content{}}
		return jsonfile.Each(file, func(document *jsonfile.Value) error { return r.walk(document, around{}) })
	}}
}

// around is what a record takes from the objects that it lies in.
type around struct {
	fields []table.Field
	// names are those of the items of a record that is an array, if anything gives them.
	names []string
	// memberKey is the ID under which they lie in a keyed object, if they do.
	memberKey []byte
}

// walk finds the records in a value.
func (r *reader) walk(v *jsonfile.Value, outer around) error {
	switch {
	case v.IsList():
		for i := range v.Items {
			if err := r.walk(&v.Items[i], outer); err != nil {
				return err
			}
		}
	case isKeyed(v):
		for i := range v.Items {
			inner := outer.withKey(v.Items[i].Key)
			inner.memberKey = v.Items[i].Key
			if err := r.walk(&v.Items[i], inner); err != nil {
				return err
			}
		}
	case v.Is(jsonfile.Object):
		return r.walkObject(v, outer)
	case len(v.Items) > 0:
		r.fields = appendPositional(r.fields[:0], v, outer.names)
		r.fields = append(r.fields, outer.fields...)
		return r.sink.Add(v.Line, r.fields)
	}
	return nil
}

// walkObject takes an object for a record, unless it has lists that are likelier to hold them.
func (r *reader) walkObject(v *jsonfile.Value, outer around) error {
	const mostOuterFields = 100
	var lists []*jsonfile.Value
	r.fields, lists = r.flat.flatten(r.fields[:0], v)
	if len(lists) > 0 {
		lists = r.listsOfRecords(r.contentOf(r.fields), lists)
	}
	if len(lists) == 0 {
		r.fields = append(r.fields, outer.fields...)
		return r.sink.Add(v.Line, r.fields)
	}

	own := slices.Clone(r.fields[:min(len(r.fields), mostOuterFields)])
	for i := range own {
		own[i].Name = r.flat.name([]byte(table.OuterPrefix + own[i].Name))
	}
	for _, list := range lists {
		inner := around{fields: slices.Concat(own, outer.fields), names: namesFor(list, v), memberKey: outer.memberKey}
		if !isKeyed(list) {
			inner = inner.withKey(list.Key)
		}
		if err := r.walk(list, inner); err != nil {
			return err
		}
	}
	return nil
}

// withKey adds the key that the records lie under. That of a keyed object above it is kept, since either may name the node.
func (a around) withKey(key []byte) around {
	const name = table.OuterPrefix + "key"
	added := []table.Field{{Name: name, Value: key}}
	if a.memberKey != nil {
		added = append(added, table.Field{Name: table.OuterPrefix + name, Value: a.memberKey})
	}
	a.fields = slices.Concat(added, a.fields)
	return a
}

// namesFor returns the names of the columns of a list of arrays: OpenSky's, or those that pandas puts beside it.
func namesFor(list, owner *jsonfile.Value) (names []string) {
	if jsonfile.Named(list.Key, "states") {
		return stateNames
	}
	for _, name := range owner.Get("columns").List() {
		names = append(names, string(name.Text))
	}
	return names
}

func appendPositional(fields []table.Field, array *jsonfile.Value, names []string) []table.Field {
	for i := range min(len(array.Items), column.MostColumns) {
		field := table.Field{Name: table.PositionalName(i), Value: array.Items[i].Text}
		if i < len(names) {
			field.Name = names[i]
		}
		fields = append(fields, field)
	}
	return fields
}
