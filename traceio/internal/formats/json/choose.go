package json

import (
	"bytes"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/guess"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// A content says how much of a fix some fields have.
type content uint8

const (
	noPlace content = iota
	aPlace
	aPlaceAndATime
)

// listsOfRecords returns the lists that have more of a fix than the object around them, or as much.
// So a vehicle's history is read, and not the stops ahead of it.
func (r *reader) listsOfRecords(own content, lists []*jsonfile.Value) []*jsonfile.Value {
	best := noPlace
	contents := make([]content, len(lists))
	for i, list := range lists {
		contents[i] = r.contentOfList(list)
		best = max(best, contents[i])
	}
	if own > noPlace && best > noPlace {
		taken := "the records in their lists"
		if own > best {
			taken = "the outer ones"
		}
		r.file.Ledger.Note("%s: its records have places, and so do lists in them; read %s", r.file.Name, taken)
	}

	var chosen []*jsonfile.Value
	for i, list := range lists {
		if contents[i] >= max(own, best) {
			chosen = append(chosen, list)
		}
	}
	return chosen
}

// contentOfList looks at the first items of a list, and into their own lists.
func (r *reader) contentOfList(list *jsonfile.Value) (most content) {
	const mostLookedAt = 3
	for i := range min(len(list.Items), mostLookedAt) {
		item := &list.Items[i]
		if !item.Is(jsonfile.Object) {
			continue
		}
		fields, lists := r.flat.flatten(nil, item)
		most = max(most, r.contentOf(fields))
		for _, inner := range lists {
			most = max(most, r.contentOfList(inner))
		}
	}
	return most
}

func (r *reader) contentOf(fields []table.Field) content {
	const mostRemembered, mostLookedAt = 1000, 500
	fields = fields[:min(len(fields), mostLookedAt)]
	var key []byte
	for _, field := range fields {
		key = append(append(key, field.Name...), 0)
	}
	if known, isKnown := r.contents[string(key)]; isKnown {
		return known
	}

	found := noPlace
	if roles := column.FromHeadings(bytes.Split(key, []byte{0})); roles.HasPlace() {
		found = aPlace
		if roles.Has(column.Time) || slices.ContainsFunc(fields, holdsTime) {
			found = aPlaceAndATime
		}
	}
	if len(r.contents) < mostRemembered {
		r.contents[string(key)] = found
	}
	return found
}

func holdsTime(field table.Field) bool { return guess.IsTimeOfFix([]byte(field.Name), field.Value) }

// isKeyed recognises an object that stands for a list: its members are all objects, under IDs such as bus7.
func isKeyed(v *jsonfile.Value) bool {
	if !v.Is(jsonfile.Object) {
		return false
	}
	for i := range v.Items {
		if !v.Items[i].Is(jsonfile.Object) || !bytes.ContainsAny(v.Items[i].Key, "0123456789") {
			return false
		}
	}
	return len(v.Items) > 0
}
