package replay

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/settings"
)

const (
	whyListsHaveNoRange    = "a contact list says who meets, at any distance"
	whyChannelsHaveNoRange = "the channel says how far a signal goes; to change that, set power_dbm"
)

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
		if r.Channel != nil {
			l.reviewChannel(settings.Join(table, "channel"), r.Channel)
		}
		if r.hasChannel() {
			l.reviewRange(settings.Join(table, "range"), l.placesBy(r))
		}
		if !l.hasBeaconsOn(r) {
			l.unusedIn(table, "only beacons are reserved for, and the radio has none", "keep")
		}
		if !slices.ContainsFunc(nodes, l.hasPlace) {
			l.unusedIn(table, whyListsHaveNoRange, "range", "power_dbm", "detection_dbm", "ghz")
		}
		if r.kind().HasStationRate() && !slices.ContainsFunc(nodes, l.isStation) {
			l.unusedIn(table, "no station has this radio", "station_mbps")
		}
	}
}

// reviewAssumedChannel does for the radios that were assumed what reviewRadios does for the others.
func (l *loader) reviewAssumedChannel() {
	if len(l.written.Radios) > 0 || !l.namesAnyChannel() {
		return
	}
	l.reviewChannel("assume.channel", l.channelToAssume())
	if !slices.ContainsFunc(l.Radios, func(r Radio) bool { return !r.hasChannel() && !isCellular(r) }) {
		l.reviewRange("assume.range", slices.ContainsFunc(l.Radios, func(r Radio) bool { return l.placesBy(&r) }))
	}
}

// reviewRange is for the range of a radio that has a channel.
func (l *loader) reviewRange(path string, placesNodes bool) {
	switch {
	case !placesNodes:
		l.unused(path, whyChannelsHaveNoRange)
	case l.isGiven(path):
		note := fmt.Sprintf("%s only spaces the counted nodes: %s", l.settingInWords(path), whyChannelsHaveNoRange)
		l.summary.Notes = append(l.summary.Notes, note)
	}
}

func (l *loader) reviewChannel(table string, c *Channel) {
	notOfModel := fmt.Sprintf("the model %q has no use for it", c.Model)
	if c.Model == disc {
		l.unusedIn(table, notOfModel, "exponent", "height", "shadowing_db", "fading", "m", "horizon")
		return
	}
	if !c.kind().TakesExponent {
		l.unusedIn(table, notOfModel, "exponent")
	}
	if !c.kind().TakesHeight {
		l.unusedIn(table, notOfModel, "height")
	}
	if c.fading() != "nakagami" {
		l.unusedIn(table, `it is for the fading "nakagami"`, "m")
	}
}

// placesBy reports whether any nodes are spaced by a radio's range.
func (l *loader) placesBy(r *Radio) bool {
	return slices.ContainsFunc(l.Groups, func(g Group) bool {
		return g.Count > 0 && g.Place != "grid" && slices.Contains(g.Radios, r.Name)
	})
}

func (l *loader) hasBeaconsOn(r *Radio) bool {
	return slices.ContainsFunc(l.Beacons, func(b Beacons) bool { return b.Radio == "" || b.Radio == r.Name })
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
			"hop_limit", "relay_timer", "jitter", "give_way", "overhear", "hello_delay", "list_delay", "max_backoff")
	case strategy.saysHello:
		l.unusedIn(table, notOfStrategy, "hop_limit", "relay_timer", "jitter", "give_way")
	case strategy.picksOne:
		l.unusedIn(table, notOfStrategy, "relay_timer", "jitter", "give_way")
	case !slices.ContainsFunc(l.Radios, contends):
		l.unusedIn(table, "relays wait only on 802.11 and the sidelink, where their floods could collide", "relay_timer", "jitter", "give_way")
	case *f.Jitter == 0 && !l.relaysByDistance():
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
