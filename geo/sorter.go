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
}

// crowdedBucket is the size above which an insertion sort is too slow.
const crowdedBucket = 32

// sort takes contacts that start within length of from. Its result is valid until the next call.
func (s *sorter) sort(found []Contact, from, length Seconds) []Contact {
	buckets := len(found)
	bucketsPerSecond := Seconds(buckets) / length
	bucketOf := func(c *Contact) int {
		return min(int((c.Up-from)*bucketsPerSecond), buckets-1)
	}

	// Count each bucket, and so find where the next one starts.
	s.starts = append(s.starts[:0], make([]int32, buckets+1)...)
	starts := s.starts
	for i := range found {
		starts[bucketOf(&found[i])+1]++
	}
	fullest := int32(0)
	for i := range buckets {
		fullest = max(fullest, starts[i+1])
		starts[i+1] += starts[i]
	}

	s.sorted = slices.Grow(s.sorted[:0], len(found))
	sorted := s.sorted[:len(found)]
	for i := range found {
		next := &starts[bucketOf(&found[i])]
		sorted[*next] = found[i]
		*next++
	}

	if fullest > crowdedBucket {
		slices.SortFunc(sorted, compareContacts)
	} else {
		insertionSort(sorted)
	}
	return sorted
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
