package replay

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/forward"
)

const whyListsHaveNoRange = "a contact list says who meets, at any distance"

func (l *loader) reviewRadios() {
	for i := range l.written.Radios {
		r := &l.Radios[i]
		table := tablePath("radios", i)
		nodes := l.nodesOn(i)
		if len(nodes) == 0 {
			l.warn("the radio %.60q has no effect: no group has it among its radios", r.Name)
			continue
		}

		for key, why := range r.kind().Ignores(r.ownSettings()) {
			l.unusedIn(table, why, key)
		}
		if !slices.ContainsFunc(nodes, l.hasPlace) {
			l.unusedIn(table, whyListsHaveNoRange, "range", "power_dbm", "detection_dbm", "ghz")
		}
		if r.kind().HasStationRate() && !slices.ContainsFunc(nodes, l.isStation) {
			l.unusedIn(table, "no station has this radio", "station_mbps")
		}
	}
}

func (l *loader) hasPlace(node int32) bool  { return l.world.Nodes[node].HasPosition() }
func (l *loader) isStation(node int32) bool { return l.world.Nodes[node].Station }

func (l *loader) reviewForwarding() {
	const table = "forwarding"
	f := &l.Forwarding
	strategy := f.strategy()
	notOfStrategy := fmt.Sprintf("the strategy %q has no use for it", f.Strategy)
	if strategy.saysHello {
		l.unusedIn(table, `under the strategy "hello" all overhear anyway`, "overhear")
	} else {
		l.unusedIn(table, notOfStrategy, "hello_delay", "list_delay", "max_backoff")
	}
	if !strategy.learnsRoutes {
		l.unusedIn(table, notOfStrategy, "route_lifetime")
	}

	carriesInterests := func(r Radio) bool { return !isCellular(r) }
	contends := func(r Radio) bool { return r.kind().Face == forward.Radio }
	switch {
	case !slices.ContainsFunc(l.Radios, carriesInterests):
		l.unusedIn(table, "it applies to radios between nodes, and there is none",
			"hop_limit", "jitter", "give_way", "overhear", "hello_delay", "list_delay", "max_backoff")
	case strategy.saysHello:
		l.unusedIn(table, notOfStrategy, "hop_limit", "jitter", "give_way")
	case strategy.picksOne:
		l.unusedIn(table, notOfStrategy, "jitter", "give_way")
	case !slices.ContainsFunc(l.Radios, contends):
		l.unusedIn(table, "relays wait only on 802.11, where their floods could collide", "jitter", "give_way")
	case *f.Jitter == 0:
		l.unusedIn(table, "with no jitter, a relay has sent before it could give way", "give_way")
	}
}

// reviewWires is told how many pairs of nodes a table joined, and how many another had joined in another way.
func (l *loader) reviewWires(table, added, overruled int) {
	if table >= len(l.written.Wires) {
		return
	}
	switch {
	case overruled > 0:
		l.warn("[[wires]] table %d has no effect on %d of its pairs of nodes, which an earlier table joins in another way",
			table+1, overruled)
	case added == 0:
		l.warn("[[wires]] table %d has no effect: it joins no two nodes that are not joined already", table+1)
	}
}
