package replay

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/extent"
)

// mostApartWarnings keeps a scenario of many small groups from burying its other warnings.
const mostApartWarnings = 5

// encounters says, for each group, which groups its nodes meet on any radio. Its own may be among them.
type encounters []map[int]bool

func (l *loader) findEncounters() encounters {
	w := &l.world
	met := make(encounters, len(l.Groups))
	for group := range met {
		met[group] = map[int]bool{}
		latest := -1 // most contacts are with the group of the one before, and need no look-up
		for _, node := range l.members[group] {
			for _, radio := range w.Nodes[node].Radios {
				for _, contact := range w.Radios[radio].Reach.Of(node) {
					if other := w.Nodes[contact.Peer].Group; other != latest {
						met[group][other] = true
						latest = other
					}
				}
			}
		}
	}
	return met
}

func (e encounters) meetsOthers(group int) bool {
	return len(e[group]) > 1 || (len(e[group]) == 1 && !e[group][group])
}

// reviewEncounters warns of groups that have radios, and nobody to use them with.
func (l *loader) reviewEncounters() {
	met := l.findEncounters()
	warnings := slices.Concat(l.loneGroups(met), l.separateFleets(met), l.strayPlaces(met))
	if len(warnings) > mostApartWarnings {
		more := fmt.Sprintf("%d more groups are apart from the others", len(warnings)-mostApartWarnings)
		warnings = append(warnings[:mostApartWarnings], more)
	}
	for _, warning := range warnings {
		l.warn("%s%s", warning, l.rangeOfChannelInWords())
	}
}

// rangeOfChannelInWords is empty if all the radios are discs.
func (l *loader) rangeOfChannelInWords() string {
	i := l.firstWithChannel()
	if i < 0 {
		return ""
	}
	return fmt.Sprintf(" (on the channel the range is %v m, where a frame has an even chance; "+
		"some get farther, and power_dbm changes it)", l.ranges[i])
}

func (l *loader) shareRadio(a, b int) bool {
	isOfB := func(name string) bool { return slices.Contains(l.Groups[b].Radios, name) }
	return a != b && slices.ContainsFunc(l.Groups[a].Radios, isOfB)
}

// loneGroups describes those that meet nobody at all, and those that stand still and meet only themselves.
func (l *loader) loneGroups(met encounters) (warnings []string) {
	for i := range l.Groups {
		if len(l.Groups[i].Radios) == 0 || met.meetsOthers(i) {
			continue
		}
		partners := slices.DeleteFunc(l.allGroups(), func(other int) bool { return !l.shareRadio(i, other) })
		switch {
		case len(partners) == 0 && !met[i][i]:
			warnings = append(warnings, fmt.Sprintf("the nodes of %s meet nobody, and no other group has their radio; "+
				"check the groups' radios, and the range", l.groupInWords(i)))
		case len(partners) == 0 || l.moves(i):
			// A fleet is spoken of by the units that miss it, or among the fleets.
		default:
			partner := partners[max(0, slices.IndexFunc(partners, l.moves))]
			isSaidOfPartner := partner < i && !l.moves(partner) && !met.meetsOthers(partner)
			if !isSaidOfPartner {
				warnings = append(warnings, l.meetsNobody(i, partner, met))
			}
		}
	}
	return warnings
}

func (l *loader) meetsNobody(group, partner int, met encounters) string {
	whom := "nobody"
	if met[group][group] {
		whom = "nobody but each other"
	}
	return fmt.Sprintf("the nodes of %s meet %s: %s", l.groupInWords(group), whom, l.whyApart(group, partner))
}

// separateFleets describes the moving groups that share a radio, and meet neither each other nor a third that links them.
func (l *loader) separateFleets(met encounters) (warnings []string) {
	fleets := l.movingGroups()
	linked := newIslands(len(l.Groups))
	for _, fleet := range fleets {
		for other := range met[fleet] {
			if l.moves(other) {
				linked.join(int32(fleet), int32(other))
			}
		}
	}

	for i, fleet := range fleets {
		for _, earlier := range fleets[:i] {
			if l.shareRadio(fleet, earlier) && !linked.together(int32(fleet), int32(earlier)) {
				warnings = append(warnings, fmt.Sprintf("the nodes of %s never meet those of %s: %s",
					l.groupInWords(fleet), l.groupInWords(earlier), l.whyApart(fleet, earlier)))
				linked.join(int32(fleet), int32(earlier)) // once is enough
			}
		}
	}
	return warnings
}

// strayPlaces describes the fixed groups of which some nodes meet others, while some look to have been mistyped.
func (l *loader) strayPlaces(met encounters) (warnings []string) {
	vehicles := movingTracks(&l.world)
	if len(vehicles) == 0 || l.projection == nil {
		return nil
	}
	var area *extent.Box
	for i := range l.Groups {
		if l.moves(i) || l.Groups[i].Count > 0 || !met.meetsOthers(i) {
			continue
		}
		if area == nil {
			area = new(extent.Around(vehicles))
		}
		for _, node := range l.members[i] {
			if slip := l.slipOf(l.sojournOf(node).Box, *area); slip != "" {
				warnings = append(warnings, fmt.Sprintf("%.60q is far from every vehicle: %s", l.world.Nodes[node].Name, slip))
				break
			}
		}
	}
	return warnings
}
