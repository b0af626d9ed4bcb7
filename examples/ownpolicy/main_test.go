package main

import (
	"testing"

	"github.com/ndnroam/ndnroam/ndncache/policytest"
)

func TestFarKeepsTheRules(t *testing.T) {
	build, err := newFar(map[string]string{"hops": "2"})
	if err != nil {
		t.Fatal(err)
	}
	if err := policytest.Policy(build); err != nil {
		t.Fatal(err)
	}
}
