// Package replacement holds Evictors: the orders in which entries leave a
// full store. Any of them works with any admitter, at any capacity, and none
// scans the store: each operation costs O(1), amortised, or O(log n).
//
// Each constructor returns the evictor of one store.
package replacement
