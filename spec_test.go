package ndnroam_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndncache/policytest"
)

// everySpec has each name of the catalogue, and the settings that take other paths through the code.
func everySpec() []string {
	specs := []string{
		"ctxcap:adapt=auto,start=arrival+pfifo",
		"ctxcap:adapt=falling,own=reserved+lru",
		"ctxcap:adapt=rising,density=profile,own=protected,protect=5s+lfu",
		"probcache:count=stores+sieve",
		"ocp:neighbours=waypoint,eviction=measured,slot=5s",
		"cedo:merge=variance,fairness=1",
		"enroute:personal=1,choose=optimal",
	}
	for _, admitter := range ndnroam.Admitters() {
		specs = append(specs, admitter.Name+"+lru")
	}
	for _, evictor := range ndnroam.Evictors() {
		specs = append(specs, "rnd:p=0.9+"+evictor.Name)
	}
	for _, policy := range ndnroam.Policies() {
		specs = append(specs, policy.Name)
	}
	return specs
}

func mustParse(t testing.TB, spec string) ndncache.Builder {
	t.Helper()
	return fixture.Must(ndnroam.Parse(spec))(t)
}

func newCache[V any](t testing.TB, node ndncache.Node, spec string) *ndncache.Cache[V] {
	t.Helper()
	return fixture.Must(ndncache.New[V](node, mustParse(t, spec), nil))(t)
}

func TestEveryPolicyConforms(t *testing.T) {
	fixture.Long(t)
	for _, spec := range everySpec() {
		t.Run(spec, func(t *testing.T) {
			build := mustParse(t, spec)
			fixture.Check(t, policytest.Policy(build))
		})
	}
}

func TestAnyAdmitterWorksWithAnyEvictor(t *testing.T) {
	for _, admitter := range ndnroam.Admitters() {
		for _, evictor := range ndnroam.Evictors() {
			spec := admitter.Name + "+" + evictor.Name
			cache := newCache[int](t, ndncache.Node{Capacity: 2}, spec)
			askForAFewNames(cache)

			stats := cache.Stats()
			caches := stats.Entries == 2 && stats.Hits > 0
			shouldCache := admitter.Name != "none"
			if caches != shouldCache {
				t.Errorf("%s ends with %+v", spec, stats)
			}
		}
	}
}

func askForAFewNames(cache *ndncache.Cache[int]) {
	for i := range 300 {
		now := ndncache.Time(i)
		name := ndncache.MustParseName(strconv.Itoa(i * i % 11))
		interest := ndncache.Interest{Name: name, Hops: 1}
		_, hit := cache.OnInterest(now, &interest, nil)
		if !hit {
			cache.OnData(now, &ndncache.Data{Name: name, Hops: 1}, &interest, 0)
		}
	}
}

func TestListedValuesParse(t *testing.T) {
	parseEachValue := func(specFormat string, infos []ndnroam.Info) {
		for _, info := range infos {
			for _, setting := range info.Settings {
				values := slices.Concat(strings.Fields(setting.Default), setting.Choices, setting.Try)
				for _, value := range values {
					part := info.Name + ":" + setting.Name + "=" + value
					mustParse(t, fmt.Sprintf(specFormat, part))
				}
			}
		}
	}
	parseEachValue("%s+lru", ndnroam.Admitters())
	parseEachValue("lce+%s", ndnroam.Evictors())
	parseEachValue("%s", ndnroam.Policies())
}

func TestBadSpecsGetARemedy(t *testing.T) {
	cases := []struct{ spec, remedy string }{
		{spec: "", remedy: "write ADMITTER+EVICTOR"},
		{spec: "ctxcpa+lru", remedy: `did you mean "ctxcap"?`},
		{spec: "lce+lur", remedy: `did you mean "lru"?`},
		{spec: "lce", remedy: "lce+lru"},
		{spec: "lru", remedy: "lce+lru"},
		{spec: "rnd:p=0.1", remedy: "rnd:p=0.1+lru"},
		{spec: "lfru:privileged=0.5", remedy: "lce+lfru:privileged=0.5"},
		{spec: "lce+lru+fifo", remedy: "one admitter and one evictor"},
		{spec: "lce:p=1+lru", remedy: "no settings"},
		{spec: "rnd:p+lru", remedy: "key=value"},
		{spec: "rnd:p=1,p=0+lru", remedy: "twice"},
		{spec: "rnd:p=2+lru", remedy: "from 0 to 1"},
		{spec: "rnd:p=NaN+lru", remedy: "finite"},
		{spec: "rnd:p=half+lru", remedy: "a number"},
		{spec: "ctxcap:treshold=1+lru", remedy: `did you mean "threshold"?`},
		{spec: "ctxcap:adapt=fall+lru", remedy: "choose from"},
		{spec: "client:memory=0+lru", remedy: "1ms or more"},
		{spec: "pcasting:battery=0,room=0,freshness=0+lru", remedy: "raise at least one"},
	}
	for _, c := range cases {
		_, err := ndnroam.Parse(c.spec)
		fixture.Fails(t, err, c.remedy)
	}

	oddButValid := []string{"CEE + LRU", "rnd:p=0+lru", "probcache:window=1e+1+lru"}
	for _, spec := range oddButValid {
		mustParse(t, spec)
	}
}

func ExampleParse() {
	// An admitter with one setting, and an evictor.
	_, err := ndnroam.Parse("ctxcap:threshold=0.5+pfifo")
	fmt.Println(err)

	// A mistyped name gets a suggestion.
	_, err = ndnroam.Parse("ctxcap+pffo")
	fmt.Println(err)
	// Output:
	// <nil>
	// policy "ctxcap+pffo": no evictor is called "pffo"; did you mean "pfifo"?
}
