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
	if len(parts) > 2 {
		return nil, errors.New("write one admitter and one evictor, as in lce+lru")
	}
	if len(parts) == 1 {
		name := nameOf(spec)
		switch {
		case slices.Contains(names(policies), name):
			return configure(policies, "policy", spec)
		case slices.Contains(names(admitters), name):
			return nil, fmt.Errorf("%s is an admitter; add an evictor, as in %s+lru", name, name)
		case slices.Contains(names(evictors), name):
			return nil, fmt.Errorf("%s is an evictor; put an admitter first, as in lce+%s", name, name)
		}
		return nil, fmt.Errorf("write ADMITTER+EVICTOR or a whole policy; %s",
			suggest.Remedy(name, append(names(policies), names(admitters)...)))
	}
	if first := nameOf(parts[0]); slices.Contains(names(policies), first) {
		return nil, fmt.Errorf("%s is a whole policy; leave out the evictor", first)
	}
	admitter, err := configure(admitters, "admitter", parts[0])
	if err != nil {
		return nil, err
	}
	evictor, err := configure(evictors, "evictor", parts[1])
	if err != nil {
		return nil, err
	}
	return func(node ndncache.Node) (p ndncache.Policy, err error) {
		if p.Admitter, err = admitter(node); err == nil {
			p.Evictor, err = evictor(node)
		}
		return p, err
	}, nil
}

func nameOf(part string) string {
	name := spectext.Parts(part)[0]
	return cmp.Or(synonyms[name], name)
}

func configure[T any](list []listing[T], kind, part string) (func(ndncache.Node) (T, error), error) {
	name := nameOf(part)
	i := slices.Index(names(list), name)
	if i < 0 {
		return nil, fmt.Errorf("no %s is called %.60q; %s", kind, name, suggest.Remedy(name, names(list)))
	}
	given := settings.Document{}
	if _, pairs, found := strings.Cut(part, ":"); found {
		for pair := range strings.SplitSeq(pairs, ",") {
			key, value, found := strings.Cut(pair, "=")
			if key = strings.TrimSpace(key); !found || key == "" {
				return nil, fmt.Errorf("%s: write each setting as key=value, not %.60q", name, pair)
			}
			if _, twice := given[key]; twice {
				return nil, fmt.Errorf("%s: %s is given twice; remove one", name, key)
			}
			given[key] = value
		}
	}
	build, err := list[i].configure(given)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return build, nil
}
