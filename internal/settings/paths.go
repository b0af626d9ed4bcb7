package settings

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/suggest"
)

// Set gives a value to the setting at a path such as "groups.taxis.store". A
// table of a list is picked by its name or its number from 1; with neither, all
// are set. Nothing that s shares with its copies is changed.
func Set[T any](s *T, path, value string) error {
	return set(reflect.ValueOf(s).Elem(), "", strings.Split(path, "."), value)
}

func set(v reflect.Value, tag reflect.StructTag, path []string, value string) error {
	switch {
	case len(path) == 0:
		if fault, ok := errors.AsType[*Error](bind(v, tag, "", value)); ok {
			return errors.New(fault.Problem)
		}
		return nil
	case v.Kind() == reflect.Pointer && v.Type().Elem().Kind() == reflect.Struct:
		if v.IsNil() {
			return errors.New("the scenario has no such table; add it")
		}
		own := reflect.New(v.Type().Elem())
		own.Elem().Set(v.Elem())
		v.Set(own)
		return set(own.Elem(), tag, path, value)
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
		v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		return setInList(v, path, value)
	case v.Kind() != reflect.Struct:
		return fmt.Errorf("there is nothing called %q inside a value; remove it", path[0])
	}
	i := slices.Index(keys(v.Type()), path[0])
	if i < 0 {
		return fmt.Errorf("there is no key %q; %s", path[0], suggest.Remedy(path[0], keys(v.Type())))
	}
	field := keyedFields(v.Type())[i]
	return set(v.FieldByIndex(field.Index), field.Tag, path[1:], value)
}

func setInList(list reflect.Value, path []string, value string) error {
	var names []string
	for i := range list.Len() {
		name := strconv.Itoa(i + 1)
		if field := list.Index(i).FieldByName("Name"); field.IsValid() && path[0] != name {
			name = cmp.Or(field.String(), name)
		}
		if names = append(names, name); name == path[0] && len(path) > 1 {
			return set(list.Index(i), "", path[1:], value)
		}
	}
	switch {
	case list.Len() == 0:
		return errors.New(`the scenario has no such tables; start from a file that "ndnroam init" prints`)
	case len(path) > 1 && !slices.Contains(keys(list.Type().Elem()), path[0]):
		return fmt.Errorf("no table is called %q; %s", path[0], suggest.Remedy(path[0], names))
	}
	for i := range list.Len() {
		if err := set(list.Index(i), "", path, value); err != nil {
			return err
		}
	}
	return nil
}

// Flatten returns every setting that is not zero, by its path, as text.
func Flatten[T any](s *T) map[string]string {
	all := map[string]string{}
	var visit func(v reflect.Value, path string)
	visit = func(v reflect.Value, path string) {
		switch {
		case v.IsZero():
		case v.Kind() == reflect.Struct:
			for _, f := range keyedFields(v.Type()) {
				visit(v.FieldByIndex(f.Index), Join(path, f.Tag.Get("key")))
			}
		case v.Kind() == reflect.Pointer && v.Elem().Kind() == reflect.Struct:
			all[path] = "set"
			visit(v.Elem(), path)
		case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
			all[path] = strconv.Itoa(v.Len())
			for i := range v.Len() {
				visit(v.Index(i), Join(path, strconv.Itoa(i+1)))
			}
		case v.Type() == reflect.TypeFor[[]string]():
			all[path] = fmt.Sprintf("%q", v)
		default:
			all[path] = fmt.Sprint(reflect.Indirect(v))
		}
	}
	visit(reflect.ValueOf(s).Elem(), "")
	return all
}
