package replay

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/text"
)

const (
	// stationStoreFactor is how much larger a station's store is than a vehicle's.
	stationStoreFactor = 3
	// backhaulDelay is that of the wire to the producer.
	backhaulDelay = 10 * time.Millisecond
)

// assumeNetwork links the nodes of a scenario that has no radios and no wires.
func (l *loader) assumeNetwork(f fleet) {
	if f.nodes == 0 {
		l.assumeOneCache()
		return
	}
	withoutRoles := l.groupsThat(func(g *Group) bool { return g.Roles == nil })
	l.assumeRoles(withoutRoles)
	l.assumeConsumers()
	given := l.assumeEquipment(f)

	units := l.unitsToAssume(f)
	if units > 0 {
		l.assumeUnits(units)
		l.noteLatecomers(f)
		given.unitStores = true
	}
	l.assumeCellular(given)
	switch {
	case len(l.groupsWithRole(roleStation)) > 0:
		l.assumeBackhaul(given)
	case !l.hasProducers():
		l.assumePeersProduce(withoutRoles)
	}

	if !given.stores && !given.unitStores {
		l.unusedIn("assume", "every group has a store setting of its own", "store", "store_bytes")
	}
}

// keepOwnNetwork is for a scenario that has radios or wires, to which no part of a network is added.
func (l *loader) keepOwnNetwork() {
	const why = "the scenario has its own [[radios]] or [[wires]], so no network is assumed; "
	l.unused("assume.range", why+"set the range of a radio")
	l.unused("assume.channel", why+"set the channel of a radio")
	l.unusedIn("assume", why+"set the store of a group", "store", "store_bytes")
	l.unused("assume.roadside", why+"add a group with a count")
	if len(l.Radios) > 0 && l.written.Forwarding.HopLimit == 0 {
		l.assume("%s", l.hopLimitInWords())
	}
}

// assumeOneCache is the network of a forwarder whose requests were logged.
func (l *loader) assumeOneCache() {
	const usualStore = 100
	store := l.storeToAssume(usualStore)
	clients := "the nodes"
	if !l.hasNodesBesideLogs() {
		clients = "the log's clients"
	}

	for i := range l.Groups {
		g := &l.Groups[i]
		g.Name = cmp.Or(g.Name, fmt.Sprint("clients", i+1))
		if g.Roles == nil {
			g.Roles = []string{roleConsumer}
		}
	}
	l.assumeConsumers()

	producers := l.groupsThat((*Group).onlyProduces)
	others := l.groupsThat(func(g *Group) bool { return !g.onlyProduces() })
	needsOrigin := len(l.groupsWithRole(roleProducer)) == 0
	cache := l.addAssumedGroup(Group{Name: "cache", Count: 1, Roles: []string{roleStation}})
	store.giveTo(&l.Groups[cache])
	if needsOrigin {
		producers = append(producers, l.addAssumedGroup(Group{Name: "origin", Count: 1, Roles: []string{roleProducer}}))
	}
	l.assumeWires(Wires{Name: "access"}, others, []int{cache})
	l.assumeWires(Wires{Name: "upstream", Delay: new(backhaulDelay)}, []int{cache}, producers)

	if len(producers) > 0 {
		l.assume("%s are wired to one store of %v, which is 10 ms from the producer", clients, store)
	} else {
		l.assume("%s are wired to one store of %v", clients, store)
	}
	const why = "no group has tracks or contacts, so the nodes are wired and there is no radio"
	l.unused("assume.range", why)
	l.unused("assume.channel", why)
	l.unused("assume.roadside", why)
}

// addAssumedGroup returns the index of a new group.
func (l *loader) addAssumedGroup(g Group) int {
	g.Name = freeName(g.Name, l.Groups)
	l.Groups = append(l.Groups, g)
	l.sourceOf = padded(l.sourceOf, len(l.Groups))
	return len(l.Groups) - 1
}

// assumeWires joins each of some groups to each of some others, by wires like the model.
func (l *loader) assumeWires(model Wires, from, to []int) {
	for _, a := range from {
		for _, b := range to {
			model.From = l.Groups[a].Name
			model.To = l.Groups[b].Name
			l.Wires = append(l.Wires, model)
		}
	}
}

// unitsToAssume is 0 where the scenario has units of its own, or no positions to place any by.
func (l *loader) unitsToAssume(f fleet) int {
	for i := range l.Groups {
		g := &l.Groups[i]
		servesTheRoad := !l.moves(i) && g.onlyProduces() && len(g.Radios) > 0
		if g.hasRole(roleStation) || servesTheRoad {
			l.unused("assume.roadside", fmt.Sprintf("the nodes of %s are the roadside units already", l.groupInWords(i)))
			return 0
		}
	}
	units := *cmp.Or(l.Assume.Roadside, new(f.suitableUnits()))
	if units > 0 && l.onlyListsMove() {
		l.unused("assume.roadside", "a contact list has no positions to place units by")
		return 0
	}
	return units
}

// onlyListsMove reports whether there are vehicles, and all are known only by their contacts.
func (l *loader) onlyListsMove() bool {
	vehicles := l.movingGroups()
	hasTracks := func(group int) bool {
		s := l.sourceOf[group]
		return s == nil || slices.ContainsFunc(s.Tracks, hasPosition)
	}
	return len(vehicles) > 0 && !slices.ContainsFunc(vehicles, hasTracks)
}

func (l *loader) assumeUnits(count int) {
	units := Group{Name: "roadside", Count: count, Radios: l.radioNames(), Roles: []string{roleStation}}
	l.unitStore().giveTo(&units)
	l.addAssumedGroup(units)
	if count == 1 {
		l.assume("1 roadside unit stands where the nodes spend most time")
	} else {
		l.assume("%d roadside units stand where the nodes spend most time", count)
	}
}

// noteLatecomers says if a duration gives another number of units than a window as long would.
func (l *loader) noteLatecomers(f fleet) {
	replayed := fleet{nodes: f.nodes - f.latecomers}
	if l.Assume.Roadside != nil || replayed.suitableUnits() == f.suitableUnits() {
		return
	}
	note := fmt.Sprintf("the number of units is for all %s nodes of the window, of which %s appear within the duration; "+
		"to go by those alone, end the window with --to", text.Count(f.nodes), text.Count(replayed.nodes))
	l.summary.Notes = append(l.summary.Notes, note)
}

// assumeBackhaul wires every station to the producers that stand still or, if there are none, to one new node.
func (l *loader) assumeBackhaul(given equipment) {
	stations := l.groupsWithRole(roleStation)
	servers := slices.DeleteFunc(l.groupsThat((*Group).onlyProduces), l.moves)
	for _, i := range stations {
		l.Groups[i].Name = cmp.Or(l.Groups[i].Name, fmt.Sprint("roadside", i+1))
	}
	for _, i := range servers {
		l.Groups[i].Name = cmp.Or(l.Groups[i].Name, fmt.Sprint("group", i+1))
	}

	wire := Wires{Delay: new(backhaulDelay)}
	end := "the producer"
	switch {
	case len(servers) > 0:
		wire.Pattern = "all"
		end = "each node of " + l.groupsInWords(servers)
	case l.hasProducers():
		servers = []int{l.addAssumedGroup(Group{Name: "origin", Count: 1})}
		end = "one node, " + l.groupsInWords(servers)
	default:
		servers = []int{l.addAssumedGroup(Group{Name: "origin", Count: 1, Roles: []string{roleProducer}})}
	}
	l.assumeWires(wire, stations, servers)
	l.assume("each unit has %sa 10 ms wire to %s", l.unitStoreInWords(given), end)
}
