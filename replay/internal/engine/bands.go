package engine

import "math/bits"

// A Band is the requests for some ranks of popularity.
type Band struct {
	Made, Satisfied int64
	// Copies is the mean number held in stores, for the band's contents together.
	Copies float64
}

// exactRanks have a band each. Beyond them each band is twice as wide as the last.
const exactRanks = 64

// bandOf returns the band of a rank from 0.
func bandOf(rank int32) int {
	if rank < exactRanks {
		return int(rank)
	}
	doublings := bits.Len32(uint32(rank)/exactRanks) - 1
	return exactRanks + doublings
}

// FirstRank returns the lowest rank of a band, from 0.
func FirstRank(band int) int {
	if band < exactRanks {
		return band
	}
	return exactRanks << (band - exactRanks)
}
