// Package admission holds Admitters: the rules for what enters a store. Any of
// them works with any evictor, at any capacity, and none scans the store.
//
// Each constructor returns the admitter of one node. The tags on a settings
// field give its name in a SPEC, the default that its zero value stands for,
// and its range.
//
// A stock forwarder strips tags, so each admitter that reads them says what
// it does without.
package admission
