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
	sink *table.Sink
	flat flattener
	// placed remembers whether the records with some names have a place.
	placed map[string]bool
	fields []table.Field
}

func records(file *input.Text) table.Records {
	return table.Records{Each: func(sink *table.Sink) error {
		r := reader{sink: sink, flat: flattener{names: map[string]string{}}, placed: map[string]bool{}}
		return jsonfile.Each(file, func(document *jsonfile.Value) error { return r.walk(document, around{}) })
	}}
}

// around is what a record takes from the objects that it lies in.
type around struct {
	fields []table.Field
	// names are those of the items of a record that is an array, if anything gives them.
	names []string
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
	own, lists := r.flat.flatten(r.fields[:0], v)
	r.fields = own
	if len(lists) > 0 {
		own = slices.Clone(own)
		placed := slices.DeleteFunc(slices.Clone(lists), func(list *jsonfile.Value) bool { return !r.holdsPlaces(list) })
		if len(placed) > 0 || r.hasPlace(own) {
			lists = placed
		}
	}
	if len(lists) == 0 {
		r.fields = append(r.fields, outer.fields...)
		return r.sink.Add(v.Line, r.fields)
	}

	for i := range own {
		own[i].Name = r.flat.name([]byte(table.OuterPrefix + own[i].Name))
	}
	for _, list := range lists {
		key := table.Field{Name: table.OuterPrefix + "key", Value: list.Key}
		inner := around{fields: slices.Concat(own, []table.Field{key}, outer.fields), names: namesFor(list, v)}
		if err := r.walk(list, inner); err != nil {
			return err
		}
	}
	return nil
}

// holdsPlaces looks at the first items of a list, and into their own lists.
func (r *reader) holdsPlaces(list *jsonfile.Value) bool {
	const mostLookedAt = 3
	for i := range min(len(list.Items), mostLookedAt) {
		item := &list.Items[i]
		if !item.Is(jsonfile.Object) {
			continue
		}
		fields, lists := r.flat.flatten(nil, item)
		if r.hasPlace(fields) || slices.ContainsFunc(lists, r.holdsPlaces) {
			return true
		}
	}
	return false
}

func (r *reader) hasPlace(fields []table.Field) bool {
	const mostRemembered = 1000
	var key []byte
	headings := make([][]byte, len(fields))
	for i, field := range fields {
		headings[i] = []byte(field.Name)
		key = append(append(key, field.Name...), 0)
	}
	placed, known := r.placed[string(key)]
	if !known {
		placed = column.FromHeadings(headings).HasPlace()
		if len(r.placed) < mostRemembered {
			r.placed[string(key)] = placed
		}
	}
	return placed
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
