package geo

import (
	"cmp"
	"slices"
)

// A sorter puts the contacts of a slice in order. Their times are spread evenly,
// so dealing them into as many buckets leaves almost nothing to compare.
type sorter struct {
	sorted []Contact
	starts []int32 // by bucket
	nodes  int
}

// crowdedBucket is the size above which an insertion sort is too slow.
const crowdedBucket = 32

// sort takes blocks of contacts that start within length of from. Its result is valid until the next call.
func (s *sorter) sort(blocks [][]Contact, from, length Seconds) []Contact {
	count := countIn(blocks)
	bucketsPerSecond := Seconds(count) / length
	// A crowd's contacts all start with its tracks, so that instant has buckets of its own, by node.
	byNode := min(s.nodes, count)
	buckets := byNode + count
	bucketOf := func(c *Contact) int {
		if c.Up == from {
			return int(c.A) * byNode / s.nodes
		}
		return byNode + min(int((c.Up-from)*bucketsPerSecond), count-1)
	}

	// Count each bucket, and so find where the next one starts.
	s.starts = append(s.starts[:0], make([]int32, buckets+1)...)
	starts := s.starts
	for _, found := range blocks {
		for i := range found {
			starts[bucketOf(&found[i])+1]++
		}
	}
	fullest := int32(0)
	for i := range buckets {
		fullest = max(fullest, starts[i+1])
		starts[i+1] += starts[i]
	}

	s.sorted = slices.Grow(s.sorted[:0], count)
	sorted := s.sorted[:count]
	for _, found := range blocks {
		for i := range found {
			next := &starts[bucketOf(&found[i])]
			sorted[*next] = found[i]
			*next++
		}
	}

	if fullest > crowdedBucket {
		sortCrowded(sorted, starts[:buckets])
	}
	insertionSort(sorted)
	return sorted
}

// sortCrowded sorts each bucket that is crowded, given where all of them end.
func sortCrowded(contacts []Contact, ends []int32) {
	start := int32(0)
	for _, end := range ends {
		if end-start > crowdedBucket {
			slices.SortFunc(contacts[start:end], compareContacts)
		}
		start = end
	}
}

func insertionSort(contacts []Contact) {
	for i := 1; i < len(contacts); i++ {
		for j := i; j > 0; j-- {
			// The times alone settle most pairs, without a call.
			if contacts[j].Up > contacts[j-1].Up || compareContacts(contacts[j], contacts[j-1]) >= 0 {
				break
			}
			contacts[j], contacts[j-1] = contacts[j-1], contacts[j]
		}
	}
}

func compareContacts(a, b Contact) int {
	if a.Up != b.Up {
		return cmp.Compare(a.Up, b.Up)
	}
	return int(cmp.Or(a.A-b.A, a.B-b.B))
}
