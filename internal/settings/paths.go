package settings

import (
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

// set follows a path, of which only the part below v is left.
func set(v reflect.Value, tag reflect.StructTag, path []string, value string) error {
	switch {
	case len(path) == 0:
		err := bind(v, tag, "", value)
		if fault, ok := errors.AsType[*Error](err); ok {
			return errors.New(fault.Problem) // the caller knows the path
		}
		return nil
	case isOptionalTable(v):
		if v.IsNil() {
			return errors.New("the scenario has no such table; add it")
		}
		unshareTable(v)
		return set(v.Elem(), tag, path, value)
	case isListOfTables(v):
		unshareList(v)
		return setInList(v, path, value)
	case v.Kind() == reflect.Struct:
		return setInTable(v, path, value)
	}
	return fmt.Errorf("there is nothing called %q inside a value; remove it", path[0])
}

func setInTable(table reflect.Value, path []string, value string) error {
	key, rest := path[0], path[1:]
	known := keys(table.Type())
	i := slices.Index(known, key)
	if i < 0 {
		return fmt.Errorf("there is no key %q; %s", key, suggest.Remedy(key, known))
	}
	field := keyedFields(table.Type())[i]
	return set(table.FieldByIndex(field.Index), field.Tag, rest, value)
}

func setInList(list reflect.Value, path []string, value string) error {
	if list.Len() == 0 {
		return errors.New(`the scenario has no such tables; start from a file that "ndnroam init" prints`)
	}

	// The first step may pick a table, if a key follows it.
	if first, rest := path[0], path[1:]; len(rest) > 0 {
		names := tableNames(list)
		for i, name := range names {
			if first == name || first == numberOf(i) {
				return set(list.Index(i), "", rest, value)
			}
		}
		if !slices.Contains(keys(list.Type().Elem()), first) {
			return fmt.Errorf("no table is called %q; %s", first, suggest.Remedy(first, names))
		}
	}

	for i := range list.Len() {
		if err := set(list.Index(i), "", path, value); err != nil {
			return err
		}
	}
	return nil
}

// numberOf is what a user calls the table at an index.
func numberOf(index int) string { return strconv.Itoa(index + 1) }

// tableNames gives the number of a table that has no name.
func tableNames(list reflect.Value) []string {
	names := make([]string, list.Len())
	for i := range names {
		names[i] = numberOf(i)
		if name := list.Index(i).FieldByName("Name"); name.IsValid() && name.String() != "" {
			names[i] = name.String()
		}
	}
	return names
}

// Flatten returns every setting that is not zero, by its path, as text.
func Flatten[T any](s *T) map[string]string {
	all := map[string]string{}
	flatten(all, reflect.ValueOf(s).Elem(), "")
	return all
}

func flatten(all map[string]string, v reflect.Value, path string) {
	if v.IsZero() {
		return
	}
	switch {
	case v.Kind() == reflect.Struct:
		for _, field := range keyedFields(v.Type()) {
			flatten(all, v.FieldByIndex(field.Index), Join(path, keyOf(field)))
		}
	case isOptionalTable(v):
		all[path] = "set"
		flatten(all, v.Elem(), path)
	case isListOfTables(v):
		all[path] = strconv.Itoa(v.Len())
		for i := range v.Len() {
			flatten(all, v.Index(i), Join(path, numberOf(i)))
		}
	case v.Type() == reflect.TypeFor[[]string]():
		all[path] = fmt.Sprintf("%q", v)
	default:
		all[path] = fmt.Sprint(reflect.Indirect(v))
	}
}
