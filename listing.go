package ndnroam

import (
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// An Info describes one name that a SPEC may use.
type Info struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Source is the publication that it follows.
	Source   string    `json:"source"`
	Settings []Setting `json:"settings"`
}

// A Setting describes one key of a SPEC.
type Setting struct {
	Name    string `json:"name"`
	Default string `json:"default"`
	Help    string `json:"help"`
	// Choices are the words allowed, if the value is not a number or a length of time.
	Choices []string `json:"choices,omitempty"`
	// Try are values worth comparing in a search.
	Try []string `json:"try,omitempty"`
}

// Admitters lists the names that may stand before the plus sign of a SPEC.
func Admitters() []Info { return describe(admitters) }

// Evictors lists the names that may stand after the plus sign of a SPEC.
func Evictors() []Info { return describe(evictors) }

// Policies lists the names that are a whole SPEC.
func Policies() []Info { return describe(policies) }

// A listing is one name in the catalogue, for a part of type T.
type listing[T any] struct {
	name, summary, source string
	settings              func() []settings.Setting
	configure             func(settings.Document) (func(ndncache.Node) (T, error), error)
}

// list makes the listing of a constructor that takes settings of type S.
func list[S, T any](name, summary, source string, construct func(ndncache.Node, S) (T, error)) listing[T] {
	return listing[T]{name, summary, source, settings.Describe[S],
		func(given settings.Document) (func(ndncache.Node) (T, error), error) {
			var s S
			err := settings.Bind(&s, given)
			return func(node ndncache.Node) (T, error) { return construct(node, s) }, err
		}}
}

// The three adapters below give the simpler constructors the form that list takes.

func fixed[T any](construct func() T) func(ndncache.Node, struct{}) (T, error) {
	return ofNode(func(ndncache.Node) T { return construct() })
}

func ofNode[T any](construct func(ndncache.Node) T) func(ndncache.Node, struct{}) (T, error) {
	return func(node ndncache.Node, _ struct{}) (T, error) { return construct(node), nil }
}

func ofSettings[S, T any](construct func(S) (T, error)) func(ndncache.Node, S) (T, error) {
	return func(_ ndncache.Node, s S) (T, error) { return construct(s) }
}

func names[T any](all []listing[T]) []string {
	found := make([]string, len(all))
	for i, l := range all {
		found[i] = l.name
	}
	return found
}

func describe[T any](all []listing[T]) []Info {
	infos := make([]Info, len(all))
	for i, l := range all {
		infos[i] = Info{l.name, l.summary, l.source, []Setting{}}
		for _, s := range l.settings() {
			infos[i].Settings = append(infos[i].Settings, Setting{s.Key, s.Default, s.Help, s.Choices, s.Try})
		}
	}
	return infos
}
