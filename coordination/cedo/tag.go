package cedo

import (
	"math"

	"github.com/ndnroam/ndnroam/estimators"
)

// From its high bits to its low ones, the tag holds the request rate, that less the
// delivery rate, and the weight. Sending the difference keeps a miss rate of none exact.
// It is negative while deliveries are still in their window and their requests no longer.
const (
	rateBits   = 28 // the top ones of single precision
	weightBits = 8

	missesShift   = weightBits
	requestsShift = missesShift + rateBits

	droppedBits = 32 - rateBits
	weightParts = 8 // the weight is in eighths
)

func pack(r estimators.Rate) uint64 {
	requests := shorten(r.Requests)
	misses := shorten(r.Requests - r.Deliveries)
	weight := uint64(weightParts * r.Weight)
	return requests<<requestsShift | misses<<missesShift | weight
}

func unpack(value uint64) estimators.Rate {
	requests := lengthen(value >> requestsShift)
	misses := lengthen(value >> missesShift)
	weight := float64(uint8(value)) / weightParts
	return estimators.Rate{Requests: requests, Deliveries: max(0, requests-misses), Weight: weight}
}

func shorten(rate float64) uint64 {
	return uint64(math.Float32bits(float32(rate)) >> droppedBits)
}

// lengthen undoes shorten, and ignores the bits above a rate's.
func lengthen(bits uint64) float64 {
	return float64(math.Float32frombits(uint32(bits) << droppedBits))
}
