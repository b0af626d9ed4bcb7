package settings

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/internal/suggest"
)

// A Document is a tree of tables, lists and plain values, as a TOML decoder returns it.
type Document = map[string]any

// Bind sets the fields of s that the document names, and checks those.
func Bind[T any](s *T, doc Document) error { return bind(reflect.ValueOf(s).Elem(), "", "", doc) }

func bind(v reflect.Value, tag reflect.StructTag, path string, given any) error {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return bind(v.Elem(), tag, path, given)
	case reflect.Slice:
		return bindList(v, tag, path, given)
	case reflect.Struct:
		return bindTable(v, path, given)
	}
	return bindPlain(v, tag, path, given)
}

func bindList(list reflect.Value, tag reflect.StructTag, path string, given any) error {
	items, isList := given.([]any)
	if !isList {
		items = []any{given} // one value stands for a list of one
	}
	list.Set(reflect.MakeSlice(list.Type(), len(items), len(items)))
	for i, item := range items {
		if err := bind(list.Index(i), tag, elementPath(list, path, i), item); err != nil {
			return err
		}
	}
	return nil
}

// bindTable takes keys in any case.
func bindTable(v reflect.Value, path string, given any) error {
	known := keys(v.Type())
	table, isTable := asTable(v.Type(), given)
	if !isTable {
		problem := "needs a table, with keys such as " + strings.Join(known[:2], " and ")
		if key, hasShortForm := shortKey(v.Type()); hasShortForm {
			problem += ", or only the " + key + " in quotes"
		}
		return Errorf(path, "%s", problem)
	}

	fields := keyedFields(v.Type())
	seen := make([]bool, len(fields))
	for _, written := range slices.Sorted(maps.Keys(table)) {
		key := strings.ToLower(written)
		keyPath := Join(path, key)
		i := slices.Index(known, key)
		switch {
		case len(known) == 0:
			return Errorf(keyPath, "no settings are taken here; remove it")
		case i < 0:
			return Errorf(keyPath, "no such key; %s", suggest.Remedy(written, known))
		case seen[i]:
			return Errorf(keyPath, "is given twice; remove one")
		}
		seen[i] = true

		field := fields[i]
		if err := bind(v.FieldByIndex(field.Index), field.Tag, keyPath, table[written]); err != nil {
			return err
		}
		noteZero(v, field)
	}
	return nil
}

// asTable takes a word for a table with only that word, if one of the table's settings may stand for it.
func asTable(t reflect.Type, given any) (table Document, isTable bool) {
	if word, isWord := given.(string); isWord {
		key, hasShortForm := shortKey(t)
		return Document{key: word}, hasShortForm
	}
	table, isTable = given.(Document)
	return table, isTable
}

func shortKey(t reflect.Type) (key string, found bool) {
	for _, field := range keyedFields(t) {
		if field.Tag.Get("short") != "" {
			return keyOf(field), true
		}
	}
	return "", false
}

// noteZero records whether a setting that has just been given is zero, if its table has a field for that.
func noteZero(table reflect.Value, setting reflect.StructField) {
	if name := setting.Tag.Get("zero"); name != "" {
		table.FieldByName(name).SetBool(table.FieldByIndex(setting.Index).IsZero())
	}
}

func bindPlain(v reflect.Value, tag reflect.StructTag, path string, given any) error {
	switch given.(type) {
	case Document, []any:
		return Errorf(path, "takes one value, not a list or a table")
	}

	text := plainText(given)
	if err := parse(v, text); err != nil {
		return Errorf(path, "%.60q is not %v", text, err)
	}
	if v.Kind() == reflect.String {
		// A choice is taken in any case, and kept as the tag spells it.
		for _, choice := range wordsIn(tag, "oneof") {
			if strings.EqualFold(choice, strings.TrimSpace(text)) {
				v.SetString(choice)
			}
		}
	}
	return check(v, tag, path)
}

// plainText writes a decoded value as parse reads it.
func plainText(given any) string {
	switch x := given.(type) {
	case float64:
		// Without an exponent, 1e6 can be read as a whole number.
		const fitsInt64 = 1e18
		if math.Abs(x) < fitsInt64 {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
	case time.Time:
		return x.Format(time.RFC3339Nano)
	}
	return fmt.Sprint(given)
}
