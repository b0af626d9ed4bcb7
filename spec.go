package ndnroam

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/spectext"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Parse turns a SPEC into the builder of its policy.
//
// A SPEC is ADMITTER[:key=value,…]+EVICTOR[:key=value,…], such as
// "ctxcap:threshold=0.5+pfifo", or the name of a whole policy with its own
// settings. [Admitters], [Evictors] and [Policies] list the names. The error
// for a mistyped name or key suggests the right one.
func Parse(spec string) (ndncache.Builder, error) {
	build, err := parse(spec)
	if err == nil {
		// Constructors check what single settings cannot show.
		_, err = build(ndncache.Node{Capacity: 1})
	}
	if err != nil {
		return nil, fmt.Errorf("policy %.200q: %w", spec, err)
	}
	return build, nil
}

func parse(spec string) (ndncache.Builder, error) {
	parts := spectext.Split(spec)
	switch len(parts) {
	case 1:
		return parseWhole(spec)
	case 2:
		return parsePair(parts[0], parts[1])
	default:
		return nil, errors.New("write one admitter and one evictor, as in lce+lru")
	}
}

// parseWhole takes a SPEC without a plus sign, which only a whole policy may be.
func parseWhole(spec string) (ndncache.Builder, error) {
	name := nameOf(spec)
	switch {
	case has(policies, name):
		return configure(policies, "policy", spec)
	case has(admitters, name):
		return nil, fmt.Errorf("%s is an admitter; add an evictor, as in %.200s+lru", name, spec)
	case has(evictors, name):
		return nil, fmt.Errorf("%s is an evictor; put an admitter first, as in lce+%.200s", name, spec)
	default:
		firstNames := append(names(policies), names(admitters)...)
		return nil, fmt.Errorf("write ADMITTER+EVICTOR or a whole policy; %s", suggest.Remedy(name, firstNames))
	}
}

func parsePair(admitterPart, evictorPart string) (ndncache.Builder, error) {
	if name := nameOf(admitterPart); has(policies, name) {
		return nil, fmt.Errorf("%s is a whole policy; leave out the evictor", name)
	}
	newAdmitter, err := configure(admitters, "admitter", admitterPart)
	if err != nil {
		return nil, err
	}
	newEvictor, err := configure(evictors, "evictor", evictorPart)
	if err != nil {
		return nil, err
	}

	build := func(node ndncache.Node) (ndncache.Policy, error) {
		admitter, err := newAdmitter(node)
		if err != nil {
			return ndncache.Policy{}, err
		}
		evictor, err := newEvictor(node)
		return ndncache.Policy{Admitter: admitter, Evictor: evictor}, err
	}
	return build, nil
}

// nameOf returns the name that the catalogue has for one part of a SPEC.
func nameOf(part string) string {
	name := spectext.Parts(part)[0]
	return cmp.Or(synonyms[name], name)
}

func has[T any](all []listing[T], name string) bool { return slices.Contains(names(all), name) }

// configure finds one part of a SPEC among some listings, and gives it its settings.
func configure[T any](all []listing[T], kind, part string) (maker[T], error) {
	name := nameOf(part)
	known := names(all)
	i := slices.Index(known, name)
	if i < 0 {
		return nil, fmt.Errorf("no %s is called %.60q; %s", kind, name, suggest.Remedy(name, known))
	}

	given, err := settingsOf(part)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	build, err := all[i].configure(given)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return build, nil
}

// settingsOf reads the key=value pairs after the colon, if there is one.
func settingsOf(part string) (settings.Document, error) {
	given := settings.Document{}
	_, pairs, hasSettings := strings.Cut(part, ":")
	if !hasSettings {
		return given, nil
	}

	for pair := range strings.SplitSeq(pairs, ",") {
		key, value, hasValue := strings.Cut(pair, "=")
		key = strings.TrimSpace(key)
		if !hasValue || key == "" {
			return nil, fmt.Errorf("write each setting as key=value, not %.60q", pair)
		}
		if _, twice := given[key]; twice {
			return nil, fmt.Errorf("%s is given twice; remove one", key)
		}
		given[key] = value
	}
	return given, nil
}
