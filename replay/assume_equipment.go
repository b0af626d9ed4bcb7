package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

const assumedStandard = "802.11p"

// equipment says what was assumed.
type equipment struct {
	stores, unitStores bool
	// onEveryRadio lists the groups whose radios were.
	onEveryRadio []int
}

func (g *Group) lacksStoreSetting() bool { return g.Store == 0 && g.StoreBytes == 0 && !g.NoStore }

// A capacity is a number of entries, or of bytes.
type capacity struct {
	amount  int
	inBytes bool
}

func (c capacity) String() string {
	if c.inBytes {
		return memory.Bytes(c.amount).String()
	}
	return strconv.Itoa(c.amount)
}

func (c capacity) giveTo(g *Group) {
	if c.inBytes {
		g.StoreBytes = c.amount
	} else {
		g.Store = c.amount
	}
}

// storeToAssume is what the assumptions say, or else so many entries.
func (l *loader) storeToAssume(usual int) capacity {
	if l.Assume.Store == nil && l.Assume.StoreBytes > 0 {
		return capacity{amount: l.Assume.StoreBytes, inBytes: true}
	}
	return capacity{amount: *cmp.Or(l.Assume.Store, &usual)}
}

// vehicleStore is the capacity that is assumed for a node that is no roadside unit.
func (l *loader) vehicleStore() capacity {
	const usualStore = 20
	store := l.storeToAssume(usualStore)
	store.amount = min(store.amount, math.MaxInt/stationStoreFactor) // so that a station's fits
	return store
}

func (l *loader) unitStore() capacity {
	store := l.vehicleStore()
	store.amount *= stationStoreFactor
	return store
}

// assumeEquipment gives a store and radios to each group that says nothing of its own.
func (l *loader) assumeEquipment(f fleet) equipment {
	vehicles, units := l.assumeStores()
	l.assumeRadios(f)
	onEveryRadio := l.groupsThat(func(g *Group) bool { return g.Radios == nil })
	for _, i := range onEveryRadio {
		l.Groups[i].Radios = l.radioNames()
	}

	clauses := l.equipmentInWords(f, vehicles, units, onEveryRadio)
	if l.written.Forwarding.HopLimit == 0 {
		clauses = append(clauses, l.hopLimitInWords())
	}
	l.assume("%s", strings.Join(clauses, "; "))
	return equipment{stores: len(vehicles) > 0, unitStores: len(units) > 0, onEveryRadio: onEveryRadio}
}

// assumeStores returns the groups that it gives a vehicle's store, and those that it gives a unit's.
func (l *loader) assumeStores() (vehicles, units []int) {
	for _, i := range l.groupsThat((*Group).lacksStoreSetting) {
		g := &l.Groups[i]
		if g.hasRole(roleStation) && !l.moves(i) {
			l.unitStore().giveTo(g)
			units = append(units, i)
		} else {
			l.vehicleStore().giveTo(g)
			vehicles = append(vehicles, i)
		}
	}
	return vehicles, units
}

// assumeRadios makes a radio for each name that the groups use, or else the usual one.
func (l *loader) assumeRadios(f fleet) {
	var names []string
	for _, g := range l.Groups {
		for _, name := range g.Radios {
			if name != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if len(names) == 0 {
		names = []string{assumedStandard}
	}

	for _, name := range names {
		radio := Radio{Name: name, Standard: assumedStandard}
		if slices.Contains(link.KindNames(), name) {
			radio.Standard = name
		}
		if !isCellular(radio) {
			radio.Range = cmp.Or(l.Assume.Range, f.suitableRange())
		}
		// A use is for any trace, and its channel only for those that can have one.
		isSpared := !f.hasPositions() && l.isPreset("assume.channel")
		if radio.kind().TakesChannel() && !isSpared {
			radio.Channel = l.channelToAssume()
		}
		l.Radios = append(l.Radios, radio)
	}
	if !l.namesAnyChannel() {
		l.unused("assume.channel", "only 802.11 and 5g-sidelink take a channel")
	}
	if !f.hasPositions() {
		l.unused("assume.range", whyListsHaveNoRange)
	}
}

// channelToAssume is nil for a disc.
func (l *loader) channelToAssume() *Channel {
	if l.Assume.Channel == nil && l.Buildings != "" {
		return &Channel{Model: "urban"}
	}
	return l.Assume.Channel
}

// equipmentInWords takes the groups that were given a vehicle's store, a unit's, and every radio.
func (l *loader) equipmentInWords(f fleet, vehicles, units, onEveryRadio []int) (clauses []string) {
	store := fmt.Sprint("a store of ", l.vehicleStore())
	radios := l.radiosInWords(f)
	allIsAssumed := len(vehicles)+len(units) == len(l.Groups) && len(onEveryRadio) == len(l.Groups)
	if allIsAssumed {
		return []string{"each node has " + store + " and " + radios}
	}

	if len(vehicles) > 0 {
		clauses = append(clauses, l.eachNodeOf(vehicles)+" has "+store)
	}
	if len(onEveryRadio) == 0 {
		return append(clauses, "the groups' radios are "+radios)
	}
	return append(clauses, l.eachNodeOf(onEveryRadio)+" has "+radios)
}

func (l *loader) radiosInWords(f fleet) string {
	describe := func(r Radio) string {
		what := r.Standard
		if r.Name != r.Standard {
			what = fmt.Sprintf("%s (%.60q)", r.Standard, r.Name)
		}
		switch {
		case !f.hasPositions():
			return what + " over the contacts listed"
		case r.hasChannel():
			return fmt.Sprintf("%s on the %s channel", what, r.Channel.Model)
		case isCellular(r):
			return what + " as far as its link budget reaches"
		}
		return fmt.Sprintf("%s over a range of %v m", what, r.Range)
	}
	return strings.Join(namesOf(l.Radios, describe), " and ")
}

func (l *loader) hopLimitInWords() string {
	return fmt.Sprintf("Interests go up to %d hops", l.Forwarding.HopLimit)
}

// unitStoreInWords begins a list of what each unit has. It is empty if they all have stores of their own.
func (l *loader) unitStoreInWords(given equipment) string {
	hasOwnStore := func(g Group) bool { return !g.lacksStoreSetting() }
	switch {
	case !given.unitStores:
		return ""
	case slices.ContainsFunc(l.written.Groups, hasOwnStore):
		return fmt.Sprintf("a store of %v, unless its group says otherwise, and ", l.unitStore())
	}
	return "a store three times as large, and "
}
