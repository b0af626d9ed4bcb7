package replay

import "github.com/ndnroam/ndnroam/internal/forward"

func (f *Forwarding) overhears() bool { return f.Overhear || f.Strategy == "hello" }

func (l *loader) addForwarding() error {
	w, f := &l.world, &l.Forwarding
	w.Overhear, w.ShortestPaths = f.overhears(), f.Strategy == "shortest"
	w.Forwarding = forward.Settings{HopLimit: f.HopLimit, Jitter: *f.Jitter, GiveWay: f.GiveWay, Suppress: *f.Suppress, Random: f.Strategy == "random"}
	if f.Strategy != "multicast" && f.Strategy != "random" {
		w.Forwarding.RouteLifetime = f.RouteLifetime
	}
	if f.Strategy != "hello" {
		return nil
	}
	w.Hello = &forward.HelloSettings{HelloDelay: f.HelloDelay, ListDelay: f.ListDelay, MaxBackoff: *f.MaxBackoff}
	return l.checkLoad("forwarding.hello_delay", len(w.Nodes), 2/f.HelloDelay.Seconds())
}
