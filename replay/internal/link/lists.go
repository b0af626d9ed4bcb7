package link

import "slices"

// findOrAdd returns the item of a short list that matches, after adding a new one if none does.
func findOrAdd[T any](list *[]T, matches func(T) bool, fresh T) *T {
	i := slices.IndexFunc(*list, matches)
	if i < 0 {
		i = len(*list)
		*list = append(*list, fresh)
	}
	return &(*list)[i]
}

// cleared returns so many zeros, in the space of an old list.
func cleared[T any](old []T, length int) []T {
	list := slices.Grow(old[:0], length)[:length]
	clear(list)
	return list
}
