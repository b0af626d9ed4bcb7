package settings

import (
	"errors"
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
	table, isTable := given.(Document)
	items, isList := given.([]any)
	switch kind := v.Kind(); {
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return bind(v.Elem(), tag, path, given)
	case kind == reflect.Slice:
		if !isList {
			items = []any{given} // one value stands for a list of one
		}
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
		for i, item := range items {
			if err := bind(v.Index(i), tag, elementPath(v, path, i), item); err != nil {
				return err
			}
		}
		return nil
	case kind == reflect.Struct && isTable:
		return bindTable(v, path, table)
	case kind == reflect.Struct:
		return Errorf(path, "needs a table, with keys such as %s", strings.Join(keys(v.Type())[:2], " and "))
	case isTable || isList:
		return Errorf(path, "takes one value, not a list or a table")
	}
	text := plainText(given)
	if err := parse(v, text); err != nil {
		return Errorf(path, "%.60q is not %v", text, err)
	}
	if v.Kind() == reflect.String {
		for _, choice := range list(tag, "oneof") {
			if strings.EqualFold(choice, strings.TrimSpace(text)) {
				v.SetString(choice)
			}
		}
	}
	return check(v, tag, path)
}

func plainText(given any) string {
	switch x := given.(type) {
	case float64:
		if math.Abs(x) < 1e18 {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
	case time.Time:
		return x.Format(time.RFC3339Nano)
	}
	return fmt.Sprint(given)
}

func keys(t reflect.Type) []string {
	var all []string
	for _, f := range keyedFields(t) {
		all = append(all, f.Tag.Get("key"))
	}
	return all
}

func bindTable(v reflect.Value, path string, table Document) error {
	fields, known := keyedFields(v.Type()), keys(v.Type())
	seen := make([]bool, len(known))
	for _, key := range slices.Sorted(maps.Keys(table)) {
		i, at := slices.Index(known, strings.ToLower(key)), Join(path, strings.ToLower(key))
		switch {
		case i < 0 && len(known) == 0:
			return Errorf(at, "no settings are taken here; remove it")
		case i < 0:
			return Errorf(at, "no such key; %s", suggest.Remedy(key, known))
		case seen[i]:
			return Errorf(at, "is given twice; remove one")
		}
		seen[i] = true
		if err := bind(v.FieldByIndex(fields[i].Index), fields[i].Tag, at, table[key]); err != nil {
			return err
		}
	}
	return nil
}

// parse sets a plain value. Its error says what was wanted.
func parse(v reflect.Value, text string) error {
	if v.Kind() == reflect.String {
		v.SetString(text)
		return nil
	}
	text = strings.TrimSpace(text)
	switch {
	case v.Type() == reflect.TypeFor[time.Duration]():
		d, err := Duration(text)
		v.SetInt(int64(d))
		return err
	case v.Kind() == reflect.Bool:
		b, err := strconv.ParseBool(text)
		v.SetBool(b)
		return wanted(err, "true or false")
	case v.CanInt():
		n, err := strconv.ParseInt(text, 10, v.Type().Bits())
		v.SetInt(n)
		return wanted(err, "a whole number")
	case v.CanUint():
		n, err := strconv.ParseUint(text, 10, v.Type().Bits())
		v.SetUint(n)
		return wanted(err, "a whole number from 0 up")
	}
	x, err := strconv.ParseFloat(text, 64)
	v.SetFloat(x)
	return wanted(err, "a number such as 0.5, with no unit")
}

// Duration reads "1m30s" or a plain number of seconds.
func Duration(text string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(seconds) < 9e9 {
		return time.Duration(math.Round(seconds * 1e9)), nil
	}
	d, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
	return d, wanted(err, `a length of time such as "2s", "500ms" or "1h"`)
}

func wanted(err error, what string) error {
	if err != nil {
		return errors.New(what)
	}
	return nil
}
