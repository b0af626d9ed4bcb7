package ocp

import "github.com/ndnroam/ndnroam/ndncache"

// Watched is New with a function that sees the inputs of each slot.
func Watched(node ndncache.Node, see func([]Chunk)) (ndncache.Policy, error) {
	built, err := New(node, Settings{})
	built.Admitter.(*policy).solve = func(chunks []Chunk) ([]Outcome, error) {
		see(chunks)
		return SolveAll(chunks)
	}
	return built, err
}
