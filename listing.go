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

// A maker makes one node's part of type T: an admitter, an evictor or a whole policy.
type maker[T any] = func(ndncache.Node) (T, error)

// A listing is one name in the catalogue, for a part of type T.
type listing[T any] struct {
	name string
	about
	settings  func() []settings.Setting
	configure func(settings.Document) (maker[T], error)
}

// about is what the catalogue tells a reader of a name.
type about struct{ summary, source string }

// list makes the listing of a constructor that takes settings of type S.
func list[S, T any](name string, construct func(ndncache.Node, S) (T, error), about about) listing[T] {
	configure := func(given settings.Document) (maker[T], error) {
		var bound S
		if err := settings.Bind(&bound, given); err != nil {
			return nil, err
		}
		return func(node ndncache.Node) (T, error) { return construct(node, bound) }, nil
	}
	return listing[T]{name: name, about: about, settings: settings.Describe[S], configure: configure}
}

type noSettings = struct{}

// The three adapters below give the simpler constructors the form that list takes.

func fixed[T any](construct func() T) func(ndncache.Node, noSettings) (T, error) {
	return func(ndncache.Node, noSettings) (T, error) { return construct(), nil }
}

func ofNode[T any](construct func(ndncache.Node) T) func(ndncache.Node, noSettings) (T, error) {
	return func(node ndncache.Node, _ noSettings) (T, error) { return construct(node), nil }
}

func ofSettings[S, T any](construct func(S) (T, error)) func(ndncache.Node, S) (T, error) {
	return func(_ ndncache.Node, s S) (T, error) { return construct(s) }
}

func names[T any](all []listing[T]) []string {
	found := make([]string, len(all))
	for i, listed := range all {
		found[i] = listed.name
	}
	return found
}

func describe[T any](all []listing[T]) []Info {
	infos := make([]Info, len(all))
	for i, listed := range all {
		infos[i] = Info{
			Name:     listed.name,
			Summary:  listed.summary,
			Source:   listed.source,
			Settings: describeSettings(listed.settings()),
		}
	}
	return infos
}

// describeSettings never returns nil, so that JSON shows an empty list.
func describeSettings(all []settings.Setting) []Setting {
	described := []Setting{}
	for _, s := range all {
		described = append(described, Setting{
			Name:    s.Key,
			Default: s.Default,
			Help:    s.Help,
			Choices: s.Choices,
			Try:     s.Try,
		})
	}
	return described
}
