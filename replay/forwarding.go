package replay

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
)

// A strategy is one value of [Forwarding.Strategy].
type strategy struct {
	name string
	// learnsRoutes prefers the face by which a producer's Data last came.
	learnsRoutes bool
	// knowsWires uses the shortest wired path.
	knowsWires bool
	// picksOne sends to one neighbour at random, rather than to all.
	picksOne bool
	// saysHello replaces forwarding by radio with CEDO's protocol, in which all overhear.
	saysHello bool
}

var strategies = []strategy{
	{name: "best-route", learnsRoutes: true},
	{name: "shortest", learnsRoutes: true, knowsWires: true},
	{name: "multicast"},
	{name: "random", picksOne: true},
	{name: "hello", learnsRoutes: true, saysHello: true},
}

// strategyNames gives [Forwarding.Strategy] its choices.
type strategyNames struct{}

func (strategyNames) Choices() []string {
	return namesOf(strategies, func(s strategy) string { return s.name })
}

func (f *Forwarding) strategy() strategy {
	return strategies[slices.Index(strategyNames{}.Choices(), f.Strategy)]
}

func (f *Forwarding) overhears() bool { return f.Overhear || f.strategy().saysHello }

func (l *loader) relaysByDistance() bool {
	if l.Forwarding.RelayTimer == "" {
		return l.hasAnyChannel()
	}
	return l.Forwarding.RelayTimer == "distance"
}

func (l *loader) jitter() time.Duration {
	const ofVNDN = 2 * time.Millisecond
	if l.relaysByDistance() && l.written.Forwarding.Jitter == nil {
		return ofVNDN
	}
	return *l.Forwarding.Jitter
}

func (l *loader) addForwarding() error {
	w := &l.world
	f := &l.Forwarding
	strategy := f.strategy()
	w.Overhear = f.overhears()
	w.FarthestFirst = l.relaysByDistance() && !strategy.picksOne && !strategy.saysHello
	w.ShortestPaths = strategy.knowsWires
	w.Forwarding = forward.Settings{
		HopLimit: f.HopLimit,
		Jitter:   l.jitter(),
		GiveWay:  f.GiveWay,
		Suppress: *f.Suppress,
		Random:   strategy.picksOne,
		Objects:  slices.ContainsFunc(l.Contents, func(c Contents) bool { return c.Segment > 0 }),
	}
	if strategy.learnsRoutes {
		w.Forwarding.RouteLifetime = f.RouteLifetime
	}
	if !strategy.saysHello {
		return nil
	}
	w.Hello = &forward.HelloSettings{HelloDelay: f.HelloDelay, ListDelay: f.ListDelay, MaxBackoff: *f.MaxBackoff}
	hellosPerSecond := 2 / f.HelloDelay.Seconds() // with no backoff, the mean wait is half the delay
	return l.checkLoad("forwarding.hello_delay", len(w.Nodes), hellosPerSecond)
}
