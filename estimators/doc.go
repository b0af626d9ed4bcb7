// Package estimators turns what a node observes into figures that policies
// use: how often names are asked for, how crowded the place is, how long
// entries last. Every estimator keeps a bounded amount of state.
//
// An estimator learns only from the events passed to its Observe method, so
// either list it in [ndncache.Policy] or pass the events on yourself.
package estimators
