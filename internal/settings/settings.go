// Package settings reads, checks and describes structs of settings by their
// tags, so that a setting's name, default and range are each written once:
//
//	key      the name in a SPEC or a scenario file; a field without one is skipped
//	default  the value that the zero value stands for
//	min, max the range, ends included
//	oneof    the words allowed, separated by commas
//	try      the values that a search should try, separated by commas
//	help     one line for listings
//	zero     the name of a bool field, which is set if the setting is given as zero
//	short    if set, a word given for the whole table is this setting
//
// A field for which zero is both allowed and not the default is a pointer.
// Where a table in the code lists the words allowed, a [Chooser] stands for oneof.
package settings

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// An Error is a fault in one setting.
type Error struct {
	// Path leads to the setting, as in "groups.2.store", counting from 0.
	Path    string
	Problem string
	// cause is the error that the problem was made from, if any.
	cause error
}

func (e *Error) Unwrap() error { return e.cause }

func (e *Error) Error() string {
	key := e.Path[strings.LastIndexByte(e.Path, '.')+1:]
	return key + ": " + e.Problem
}

// Errorf returns an [Error]. The format may wrap one error with %w.
func Errorf(path, format string, args ...any) error {
	problem := fmt.Errorf(format, args...)
	return &Error{Path: path, Problem: problem.Error(), cause: errors.Unwrap(problem)}
}

// Join extends a path.
func Join(path, key string) string { return strings.TrimPrefix(path+"."+key, ".") }

// elementPath numbers tables. The plain values of a list share the list's path.
func elementPath(list reflect.Value, path string, i int) string {
	if isListOfTables(list) {
		return Join(path, strconv.Itoa(i))
	}
	return path
}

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
		all = append(all, Setting{
			Key:     keyOf(f),
			Default: f.Tag.Get("default"),
			Help:    f.Tag.Get("help"),
			Choices: wordsIn(f.Tag, "oneof"),
			Try:     wordsIn(f.Tag, "try"),
		})
	}
	return all
}
