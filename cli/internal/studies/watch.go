package studies

import "github.com/ndnroam/ndnroam/ndncache"

// A copyCount knows how many stores of one run hold each name, as no node could.
type copyCount map[ndncache.Name]int

func (c copyCount) Observe(e ndncache.Event) {
	switch {
	case e.Kind == ndncache.Inserted:
		c[e.Name]++
	case e.Kind.Removes() && c[e.Name] > 1:
		c[e.Name]--
	case e.Kind.Removes():
		delete(c, e.Name)
	}
}

// watched returns a policy whose nodes also tell their events to the observer that watcher makes for each.
func watched(build ndncache.Builder, watcher func(ndncache.Node) ndncache.Observer) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) {
		policy, err := build(node)
		policy.Estimators = append(policy.Estimators, &onlooker{Observer: watcher(node)})
		return policy, err
	}
}

// watchedBy is watched, with one observer for all the nodes.
func watchedBy(build ndncache.Builder, observer ndncache.Observer) ndncache.Builder {
	return watched(build, func(ndncache.Node) ndncache.Observer { return observer })
}

// An onlooker is an estimator that only observes.
type onlooker struct{ ndncache.Observer }

func (*onlooker) Estimate(ndncache.Time, ndncache.Name) float64 { return 0 }

// An observerFunc is a function that observes.
type observerFunc func(ndncache.Event)

func (f observerFunc) Observe(e ndncache.Event) { f(e) }
