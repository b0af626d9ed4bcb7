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

func everySpec() []string {
	specs := []string{
		"ctxcap:adapt=auto,start=arrival+pfifo", "ctxcap:adapt=falling,own=reserved+lru",
		"ctxcap:adapt=rising,density=profile,own=protected,protect=5s+lfu", "probcache:count=stores+sieve",
		"ocp:neighbours=waypoint,eviction=measured,slot=5s", "cedo:merge=variance,fairness=1", "enroute:personal=1,choose=optimal",
	}
	for _, a := range ndnroam.Admitters() {
		specs = append(specs, a.Name+"+lru")
	}
	for _, e := range ndnroam.Evictors() {
		specs = append(specs, "rnd:p=0.9+"+e.Name)
	}
	for _, p := range ndnroam.Policies() {
		specs = append(specs, p.Name)
	}
	return specs
}

func TestEveryPolicyConforms(t *testing.T) {
	fixture.Long(t)
	for _, spec := range everySpec() {
		t.Run(spec, func(t *testing.T) { fixture.Check(t, policytest.Policy(fixture.Must(ndnroam.Parse(spec))(t))) })
	}
}

func TestAnyAdmitterWorksWithAnyEvictor(t *testing.T) {
	for _, a := range ndnroam.Admitters() {
		for _, e := range ndnroam.Evictors() {
			build := fixture.Must(ndnroam.Parse(a.Name + "+" + e.Name))(t)
			cache := fixture.Must(ndncache.New[int](ndncache.Node{Capacity: 2}, build, nil))(t)
			for i := range 300 {
				interest := ndncache.Interest{Name: ndncache.MustParseName(strconv.Itoa(i * i % 11)), Hops: 1}
				if _, hit := cache.OnInterest(ndncache.Time(i), &interest, nil); !hit {
					cache.OnData(ndncache.Time(i), &ndncache.Data{Name: interest.Name, Hops: 1}, &interest, 0)
				}
			}
			if s := cache.Stats(); (s.Entries == 2 && s.Hits > 0) == (a.Name == "none") {
				t.Errorf("%s+%s ends with %+v", a.Name, e.Name, s)
			}
		}
	}
}

func TestListedValuesParse(t *testing.T) {
	for format, infos := range map[string][]ndnroam.Info{"%s+lru": ndnroam.Admitters(), "lce+%s": ndnroam.Evictors(), "%s": ndnroam.Policies()} {
		for _, info := range infos {
			for _, s := range info.Settings {
				for _, value := range slices.Concat(strings.Fields(s.Default), s.Choices, s.Try) {
					fixture.Must(ndnroam.Parse(fmt.Sprintf(format, info.Name+":"+s.Name+"="+value)))(t)
				}
			}
		}
	}
}

func TestBadSpecsGetARemedy(t *testing.T) {
	for spec, remedy := range map[string]string{
		"":                      "write ADMITTER+EVICTOR",
		"ctxcpa+lru":            `did you mean "ctxcap"?`,
		"lce+lur":               `did you mean "lru"?`,
		"lce":                   "lce+lru",
		"lru":                   "lce+lru",
		"lce+lru+fifo":          "one admitter and one evictor",
		"lce:p=1+lru":           "no settings",
		"rnd:p+lru":             "key=value",
		"rnd:p=1,p=0+lru":       "twice",
		"rnd:p=2+lru":           "from 0 to 1",
		"rnd:p=NaN+lru":         "finite",
		"rnd:p=half+lru":        "a number",
		"ctxcap:treshold=1+lru": `did you mean "threshold"?`,
		"ctxcap:adapt=fall+lru": "choose from",
		"client:memory=0+lru":   "1ms or more",
		"pcasting:battery=0,room=0,freshness=0+lru": "raise at least one",
	} {
		_, err := ndnroam.Parse(spec)
		fixture.Fails(t, err, remedy)
	}
	for _, spec := range []string{"CEE + LRU", "rnd:p=0+lru", "probcache:window=1e+1+lru"} {
		fixture.Must(ndnroam.Parse(spec))(t)
	}
}

func ExampleParse() {
	_, err := ndnroam.Parse("ctxcap:threshold=0.5+pfifo")
	fmt.Println(err)
	_, err = ndnroam.Parse("ctxcap+pffo")
	fmt.Println(err)
	// Output:
	// <nil>
	// policy "ctxcap+pffo": no evictor is called "pffo"; did you mean "pfifo"?
}
