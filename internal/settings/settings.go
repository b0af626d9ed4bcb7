// Package settings reads, checks and describes structs of settings by their
// tags, so that a setting's name, default and range are each written once:
//
//	key      the name in a SPEC or a scenario file; a field without one is skipped
//	default  the value that the zero value stands for
//	min, max the range, ends included
//	oneof    the words allowed, separated by commas
//	try      the values that a search should try, separated by commas
//	help     one line for listings
//
// A field for which zero is both allowed and not the default is a pointer.
// Where a table in the code lists the words allowed, a [Chooser] stands for oneof.
package settings

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/suggest"
)

// An Error is a fault in one setting.
type Error struct {
	// Path leads to the setting, as in "groups.2.store", counting from 0.
	Path    string
	Problem string
}

func (e *Error) Error() string {
	return e.Path[strings.LastIndexByte(e.Path, '.')+1:] + ": " + e.Problem
}

// Errorf returns an [Error].
func Errorf(path, format string, args ...any) error {
	return &Error{path, fmt.Sprintf(format, args...)}
}

// Join extends a path.
func Join(path, key string) string { return strings.TrimPrefix(path+"."+key, ".") }

// A Setting describes one field.
type Setting struct {
	Key     string   `json:"name"`
	Default string   `json:"default"`
	Help    string   `json:"help"`
	Choices []string `json:"choices,omitempty"`
	Try     []string `json:"-"`
}

// Describe lists the settings of T.
func Describe[T any]() []Setting {
	all := []Setting{}
	for _, f := range keyedFields(reflect.TypeFor[T]()) {
		all = append(all, Setting{f.Tag.Get("key"), f.Tag.Get("default"), f.Tag.Get("help"), list(f.Tag, "oneof"), list(f.Tag, "try")})
	}
	return all
}

func list(tag reflect.StructTag, name string) []string {
	return strings.FieldsFunc(tag.Get(name), func(r rune) bool { return r == ',' })
}

// Complete gives each zero field its default and checks every field. Slices
// are copied first, so that the caller's are left as they were.
func Complete[T any](s *T) error { return complete(reflect.ValueOf(s).Elem(), "", "") }

func complete(v reflect.Value, tag reflect.StructTag, path string) error {
	if text := tag.Get("default"); text != "" && v.IsZero() {
		return bind(v, tag, path, text)
	}
	switch v.Kind() {
	case reflect.Struct:
		for _, f := range keyedFields(v.Type()) {
			if err := complete(v.FieldByIndex(f.Index), f.Tag, Join(path, f.Tag.Get("key"))); err != nil {
				return err
			}
		}
		return nil
	case reflect.Slice:
		if v.Len() > 0 {
			v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		}
		for i := range v.Len() {
			if err := complete(v.Index(i), tag, elementPath(v, path, i)); err != nil {
				return err
			}
		}
		return nil
	case reflect.Pointer:
		if v.IsNil() || v.Elem().Kind() == reflect.Struct {
			return nil // an optional table is completed by its own user
		}
		return check(v.Elem(), tag, path)
	}
	if v.IsZero() {
		return nil
	}
	return check(v, tag, path)
}

// elementPath numbers tables. The plain values of a list share the list's path.
func elementPath(slice reflect.Value, path string, i int) string {
	if slice.Type().Elem().Kind() == reflect.Struct {
		return Join(path, strconv.Itoa(i))
	}
	return path
}

func check(v reflect.Value, tag reflect.StructTag, path string) error {
	if v.Kind() == reflect.String {
		if choices := list(tag, "oneof"); len(choices) > 0 && !slices.Contains(choices, v.String()) {
			return Errorf(path, "%.60q is not known; %s", v.String(), suggest.Remedy(v.String(), choices))
		}
		return nil
	}
	x, isNumber := number(v)
	if !isNumber {
		return nil
	}
	bound := func(text string) float64 {
		b := reflect.New(v.Type()).Elem()
		_ = parse(b, text) // the tags are constants, which a test checks
		limit, _ := number(b)
		return limit
	}
	low, high := tag.Get("min"), tag.Get("max")
	switch {
	case x-x != 0:
		return Errorf(path, "%v is not a finite number", v)
	case low != "" && high != "" && (x < bound(low) || x > bound(high)):
		return Errorf(path, "%v is out of range; use a value from %s to %s", v, low, high)
	case low != "" && x < bound(low):
		return Errorf(path, "%v is too small; use %s or more", v, low)
	}
	return nil
}

func number(v reflect.Value) (float64, bool) {
	switch {
	case v.CanInt():
		return float64(v.Int()), true
	case v.CanUint():
		return float64(v.Uint()), true
	case v.CanFloat():
		return v.Float(), true
	}
	return 0, false
}
