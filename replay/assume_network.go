package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

const (
	assumedStandard = "802.11p"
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
	l.assumeRadio(f)
	l.assumeRoadside(f)
}

func originGroup() Group { return Group{Name: "origin", Count: 1, Roles: []string{roleProducer}} }

// assumeOneCache is the network of a forwarder whose requests were logged.
func (l *loader) assumeOneCache() {
	const usualStore = 100
	store := *cmp.Or(l.Assume.Store, new(usualStore))
	for i := range l.Groups {
		g := &l.Groups[i]
		g.Name = cmp.Or(g.Name, fmt.Sprint("clients", i+1))
		g.Roles = []string{roleConsumer}
		l.Wires = append(l.Wires, Wires{Name: "access", From: g.Name, To: "cache"})
	}
	cache := Group{Name: "cache", Count: 1, Store: store, Roles: []string{roleStation}}
	l.Groups = append(l.Groups, cache, originGroup())
	l.Wires = append(l.Wires, Wires{Name: "upstream", From: "cache", To: "origin", Delay: new(backhaulDelay)})
	l.assume("the log's clients are wired to one store of %d, which is 10 ms from the producer", store)
}

func (l *loader) assumeRadio(f fleet) {
	const usualStore = 20
	store := min(*cmp.Or(l.Assume.Store, new(usualStore)), math.MaxInt/stationStoreFactor) // so that a station's fits
	reach := cmp.Or(l.Assume.Range, f.suitableRange(l.span))
	l.Radios = []Radio{{Name: assumedStandard, Range: reach}}

	anyMove := slices.ContainsFunc(l.sourceOf, func(s *source) bool { return s == nil || !s.Fixed })
	for i := range l.Groups {
		g := &l.Groups[i]
		g.Radios = []string{assumedStandard}
		if anyMove && !l.moves(i) {
			g.Store = stationStoreFactor * store
			g.Roles = []string{roleStation}
		} else {
			g.Store = store
			g.Roles = []string{roleConsumer}
		}
	}

	over := "the contacts listed"
	if f.hasPositions() {
		over = fmt.Sprintf("a range of %v m", reach)
	}
	l.assume("each node has a store of %d and 802.11p over %s; Interests go up to %d hops", store, over, l.Forwarding.HopLimit)
}

// suitableRange is in whole tens of metres. A range that spans the area would leave
// nothing to cache for, and one that takes in crowds would jam the channel.
func (f *fleet) suitableRange(span geo.Seconds) geo.Metres {
	const (
		mostNeighbours = 5
		largestShare   = 0.1 // of the area's width
		shortest       = 10
		longest        = 300
	)
	// Among n nodes, a disc whose radius is this share of the width holds n π share².
	perNode := float64(span / max(1, f.present))
	share := min(largestShare, math.Sqrt(mostNeighbours/math.Pi*perNode))
	reach := geo.Metres(math.Round(float64(f.across)*share/10)) * 10
	return max(shortest, min(reach, longest))
}

// assumeRoadside adds units where there are none, and a producer behind them.
// Without positions, or with no units wanted, the nodes produce for each other.
func (l *loader) assumeRoadside(f fleet) {
	hasStations := slices.ContainsFunc(l.Groups, func(g Group) bool { return g.hasRole(roleStation) })
	if !hasStations {
		units := *cmp.Or(l.Assume.Roadside, new(f.suitableUnits()))
		if units == 0 || !f.hasPositions() {
			l.assumePeersProduce()
			return
		}
		l.assumeUnits(units)
	}
	l.assumeBackhaul()
}

func (f *fleet) suitableUnits() int {
	const (
		nodesPerUnit = 12
		most         = 26
	)
	return min(most, (f.nodes-1)/nodesPerUnit+1)
}

func (l *loader) assumePeersProduce() {
	for i := range l.Groups {
		l.Groups[i].Roles = []string{roleConsumer, roleProducer}
	}
	l.assume("there are no roadside units, so each node produces a share of the contents")
}

func (l *loader) assumeUnits(count int) {
	vehicles := l.Groups[0]
	l.Groups = append(l.Groups, Group{
		Name:   "roadside",
		Count:  count,
		Radios: vehicles.Radios,
		Store:  stationStoreFactor * vehicles.Store,
		Roles:  []string{roleStation},
	})
	l.assume("%d roadside units stand where the nodes spend most time", count)
}

// assumeBackhaul wires every station to one producer.
func (l *loader) assumeBackhaul() {
	for i := range l.Groups {
		g := &l.Groups[i]
		if g.hasRole(roleStation) {
			g.Name = cmp.Or(g.Name, fmt.Sprint("roadside", i+1))
			l.Wires = append(l.Wires, Wires{From: g.Name, To: "origin", Delay: new(backhaulDelay)})
		}
	}
	l.Groups = append(l.Groups, originGroup())
	l.assume("each unit has a store three times as large, and a 10 ms wire to the producer")
}
