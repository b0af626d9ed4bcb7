package replay

import (
	"slices"
	"time"
)

// assumeCellular gives requests that fall back something to fall back on, if they have nothing.
// One mast stands for the operator's whole network, which reaches everywhere and has room for all.
func (l *loader) assumeCellular(given equipment) {
	fallsBack := slices.ContainsFunc(l.Requests, func(r Requests) bool { return r.Fallback > 0 })
	if !fallsBack || slices.ContainsFunc(l.Radios, isCellular) || l.onlyListsMove() {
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
	l.addAssumedGroup(Group{Name: "mast", Count: 1, NoStore: true, Radios: []string{radio.Name}, Roles: []string{roleStation}})
	l.assume("a cellular link reaches every vehicle, is never full, and takes %v each way", *radio.Delay)
}
