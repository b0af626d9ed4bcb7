package engine

import (
	"math/bits"
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Mark is one request of a sample that is the same under every policy.
type Mark struct {
	At        ndncache.Time
	Node      int32
	Satisfied bool
}

const mostMarks = 3000

// isSampled picks one mark in 2^halvings, by a Fibonacci hash of its time and node.
func (m Mark) isSampled(halvings int) bool {
	const goldenRatio = 0x9e3779b97f4a7c15
	hash := (uint64(m.At) + uint64(m.Node)) * goldenRatio
	return bits.LeadingZeros64(hash) >= halvings
}

// sample keeps a share of the requests, which it halves whenever it has too many.
func (r *run) sample(m Mark) {
	if !m.isSampled(r.markHalvings) {
		return
	}
	r.books.Marks = append(r.books.Marks, m)
	if len(r.books.Marks) > mostMarks {
		r.markHalvings++
		r.books.Marks = slices.DeleteFunc(r.books.Marks, func(m Mark) bool { return !m.isSampled(r.markHalvings) })
	}
}
