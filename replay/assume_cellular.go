package replay

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// assumeCellular gives requests that fall back something to fall back on, if they have nothing.
// One mast stands for the operator's whole network, which reaches everywhere and has room for all.
func (l *loader) assumeCellular(given equipment) {
	fallsBack := slices.ContainsFunc(l.Requests, func(r Requests) bool { return r.Fallback > 0 })
	if !fallsBack || slices.ContainsFunc(l.Radios, isCellular) {
		return
	}
	radio := Radio{
		Name:        "cellular",
		Standard:    "5g-cellular",
		Range:       1e7,
		StationMbps: 1e4,
		Queue:       100_000,
		Delay:       new(25 * time.Millisecond),
	}
	l.Radios = append(l.Radios, radio)
	for _, i := range given.onEveryRadio {
		if g := &l.Groups[i]; !g.hasRole(roleStation) {
			g.Radios = append(g.Radios, radio.Name)
		}
	}
	mast := Group{Name: "mast", Count: 1, NoStore: true, Radios: []string{radio.Name}, Roles: []string{roleStation}}
	if l.onlyListsMove() {
		mast.Count = 0
		mast.At = [][]float64{{0, 0}}
	}
	l.mastGroup = new(l.addAssumedGroup(mast))
	l.assume("a cellular link reaches every vehicle, is never full, and takes %v each way", *radio.Delay)
}

// contactsWithMast are those of the nodes of contact lists, which have no place for an assumed mast to reach.
func (l *loader) contactsWithMast(radio int) (contacts []geo.Contact) {
	if l.mastGroup == nil || !isCellular(l.Radios[radio]) {
		return nil
	}
	mast := l.members[*l.mastGroup][0]
	for _, node := range l.nodesOn(radio) {
		if !l.hasPlace(node) {
			contacts = append(contacts, geo.Contact{A: node, B: mast, Down: l.span})
		}
	}
	return contacts
}
