package policytest_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndncache/policytest"
)

type admitFunc func(arrival *ndncache.Arrival, victim *ndncache.Entry) bool

func (f admitFunc) Admit(_ ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	return f(arrival, victim)
}

func TestCatchesBrokenAdmitters(t *testing.T) {
	broken := map[string]func(ndncache.Node) admitFunc{
		"two runs with one seed differ": func(ndncache.Node) admitFunc {
			return func(*ndncache.Arrival, *ndncache.Entry) bool {
				return rand.IntN(2) == 0
			}
		},
		"nil pointer": func(ndncache.Node) admitFunc {
			return func(a *ndncache.Arrival, _ *ndncache.Entry) bool {
				return a.Asked.Hops == 1
			}
		},
		"divide by zero": func(node ndncache.Node) admitFunc {
			return func(a *ndncache.Arrival, _ *ndncache.Entry) bool {
				return a.Data.Size/(node.Capacity/10) > 0
			}
		},
		"memory grew": func(ndncache.Node) admitFunc {
			seen := map[uint64]bool{}
			return func(a *ndncache.Arrival, _ *ndncache.Entry) bool {
				seen[a.Data.Name.Fingerprint()] = true
				return true
			}
		},
	}
	for want, build := range broken {
		err := policytest.Admitter(func(node ndncache.Node) (ndncache.Admitter, error) {
			return build(node), nil
		})
		fixture.Fails(t, err, want)
	}
}

// stack evicts the newest entry, with one fault or none.
type stack struct {
	held  []*ndncache.Entry
	fault string // words of the error that it should cause
}

func (s *stack) Add(_ ndncache.Time, e *ndncache.Entry) { s.held = append(s.held, e) }
func (s *stack) Touch(ndncache.Time, *ndncache.Entry)   {}

func (s *stack) Remove(e *ndncache.Entry) {
	if s.fault != "was removed" {
		s.held = slices.DeleteFunc(s.held, func(other *ndncache.Entry) bool { return other == e })
	}
}

func (s *stack) Victim(ndncache.Time) *ndncache.Entry {
	overlooksLast := s.fault == "returns nil" && len(s.held) == 1
	if len(s.held) == 0 || overlooksLast {
		return nil
	}
	victim := s.held[len(s.held)-1]
	if s.fault == "asked again" {
		s.Remove(victim)
	}
	return victim
}

func TestCatchesBrokenEvictors(t *testing.T) {
	for _, fault := range []string{"was removed", "returns nil", "asked again"} {
		err := policytest.Evictor(func(ndncache.Node) (ndncache.Evictor, error) {
			return &stack{fault: fault}, nil
		})
		fixture.Fails(t, err, fault)
	}
}

func ExampleEvictor() {
	err := policytest.Evictor(func(ndncache.Node) (ndncache.Evictor, error) {
		return new(stack), nil
	})
	fmt.Println(err)
	// Output: <nil>
}
