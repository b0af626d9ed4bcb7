package report

import (
	"iter"
	"slices"
)

// thin keeps at most so many items, at even steps from the first to the last.
func thin[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	kept, _ := thinStream(slices.Values(items), most)
	return kept
}

// thinStream is thin for more items than should be held. It goes through them twice, and also returns their number.
func thinStream[T any](items iter.Seq[T], most int) (kept []T, count int) {
	for range items {
		count++
	}
	steps := max(1, min(count, most)-1)
	place := 0
	for item := range items {
		if len(kept) < most && place == len(kept)*(count-1)/steps {
			kept = append(kept, item)
		}
		place++
	}
	return kept, count
}
