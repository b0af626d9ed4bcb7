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
	if err := set(table.FieldByIndex(field.Index), field.Tag, rest, value); err != nil {
		return err
	}
	noteZero(table, field)
	return nil
}

func setInList(list reflect.Value, path []string, value string) error {
	if list.Len() == 0 {
		return errors.New(`the scenario has no such tables; start from a file that "ndnroam init" prints`)
	}

	names := tableNames(list)
	if i, rest, isPicked := pickTable(names, path); isPicked {
		return set(list.Index(i), "", rest, value)
	}
	if len(path) > 1 && !slices.Contains(keys(list.Type().Elem()), path[0]) {
		name := strings.Join(path[:len(path)-1], ".")
		return fmt.Errorf("no table is called %q; %s", name, suggest.Remedy(name, names))
	}

	for i := range list.Len() {
		if err := set(list.Index(i), "", path, value); err != nil {
			return err
		}
	}
	return nil
}

// pickTable finds the table that a path starts with, if a key follows it.
// A name may have dots of its own, as 802.11p has, so the longest wins.
func pickTable(names, path []string) (index int, rest []string, isPicked bool) {
	for steps := len(path) - 1; steps > 0; steps-- {
		start := strings.Join(path[:steps], ".")
		for i, name := range names {
			if start == name || start == numberOf(i) {
				return i, path[steps:], true
			}
		}
	}
	return 0, nil, false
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

// FlagOf returns the name of the flag that stands for a key.
func FlagOf(key string) string { return strings.ReplaceAll(key, "_", "-") }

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

// IsSet reports whether the setting at an [Error]'s path is there, and not zero.
func IsSet[T any](s *T, path string) bool {
	v := reflect.ValueOf(s)
	for step := range strings.SplitSeq(path, ".") {
		if v.Kind() == reflect.Pointer {
			v = v.Elem()
		}
		v = child(v, step)
	}
	return v.IsValid() && !v.IsZero()
}

// child returns a setting of a table, or a table of a list. It is not valid if there is none.
func child(v reflect.Value, step string) reflect.Value {
	switch v.Kind() {
	case reflect.Struct:
		if i := slices.Index(keys(v.Type()), step); i >= 0 {
			return v.FieldByIndex(keyedFields(v.Type())[i].Index)
		}
	case reflect.Slice:
		if i, err := strconv.Atoi(step); err == nil && i < v.Len() {
			return v.Index(i)
		}
	}
	return reflect.Value{}
}
