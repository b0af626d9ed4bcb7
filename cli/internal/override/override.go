// Package override changes a scenario's settings by the keys that flags and a sweep's grid have for them.
package override

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay"
)

const (
	usualStandard    = "802.11p"
	sidelinkStandard = "5g-sidelink"
	cellularStandard = "5g-cellular"
)

// Set gives a value to the setting at a path, or to those that a flag of the key's name stands for.
func Set(s *replay.Scenario, key, value string) error {
	paths, err := Paths(s, key)
	if err != nil {
		return err
	}
	for _, path := range paths {
		if err := settings.Set(s, path, value); err != nil {
			return err
		}
	}
	if slices.Contains(paths, "assume.store_bytes") {
		s.Assume.Store = nil // which would outrank it
	}
	return nil
}

// Paths returns those of the settings that a key stands for.
func Paths(s *replay.Scenario, key string) ([]string, error) {
	switch key {
	case "range":
		return rangePaths(s)
	case "store", "store_bytes":
		return storePaths(s, key)
	case "fallback":
		return fallbackPaths(s)
	case "roadside":
		return roadsidePaths(s)
	case "channel":
		return channelPaths(s)
	}
	return []string{withRadioFound(s, key)}, nil
}

func assumesNetwork(s *replay.Scenario) bool {
	return s.Assume != nil && len(s.Radios) == 0 && len(s.Wires) == 0
}

// pathIn names a table by its number if it has no name.
func pathIn(list string, index int, name, key string) string {
	return strings.Join([]string{list, cmp.Or(name, strconv.Itoa(index+1)), key}, ".")
}

func rangePaths(s *replay.Scenario) ([]string, error) {
	if assumesNetwork(s) {
		return []string{"assume.range"}, nil
	}
	var paths []string
	for i, r := range s.Radios {
		if r.Standard != cellularStandard {
			paths = append(paths, pathIn("radios", i, r.Name, "range"))
		}
	}
	return onlyOne(paths, "radio between its nodes")
}

// channelPaths are those of all the radios that can have one.
func channelPaths(s *replay.Scenario) ([]string, error) {
	if assumesNetwork(s) {
		return []string{"assume.channel"}, nil
	}
	var paths []string
	for i, r := range s.Radios {
		if standard := cmp.Or(r.Standard, usualStandard); strings.HasPrefix(standard, "802.11") || standard == sidelinkStandard {
			paths = append(paths, pathIn("radios", i, r.Name, "channel"))
		}
	}
	if len(paths) == 0 {
		return nil, errors.New("the scenario has no radio of 802.11 or 5g-sidelink, and the others are always discs; add one there")
	}
	return paths, nil
}

func roadsidePaths(s *replay.Scenario) ([]string, error) {
	if assumesNetwork(s) {
		return []string{"assume.roadside"}, nil
	}
	var paths []string
	for i, g := range s.Groups {
		if g.Count > 0 && len(g.Radios) > 0 {
			paths = append(paths, pathIn("groups", i, g.Name, "count"))
		}
	}
	return onlyOne(paths, "group with a count and a radio")
}

func onlyOne(paths []string, what string) ([]string, error) {
	switch len(paths) {
	case 0:
		return nil, fmt.Errorf("the scenario has no %s; add one there", what)
	case 1:
		return paths, nil
	}
	return nil, fmt.Errorf("the scenario has more than one %s; set %s there, or by sweep --vary",
		what, strings.Join(paths, " or "))
}

func fallbackPaths(s *replay.Scenario) ([]string, error) {
	if len(s.Requests) == 0 {
		return nil, errors.New("the scenario has no [[requests]] table to set it in; add one, or give --use")
	}
	return []string{"requests.fallback"}, nil
}

// storePaths are those of the vehicles: the groups with tracks that are not stations. The key is store or store_bytes.
func storePaths(s *replay.Scenario, key string) ([]string, error) {
	var paths []string
	anyAssumed := assumesNetwork(s) && len(s.Groups) == 0
	for i, g := range s.Groups {
		hasOwnStore := g.Store > 0 || g.StoreBytes > 0 || g.NoStore
		hasTracks := g.Generate != nil || len(g.Trace) > 0
		switch {
		case assumesNetwork(s) && !hasOwnStore:
			anyAssumed = true
		case !hasTracks || slices.Contains(g.Roles, "station"):
		case g.StoreBytes > 0 && key == "store":
			return nil, fmt.Errorf("it counts entries, and a group's store is in bytes; use --store-bytes, or set %s there, or by sweep --vary",
				pathIn("groups", i, g.Name, "store_bytes"))
		case g.Store > 0 && key == "store_bytes":
			return nil, fmt.Errorf("it counts bytes, and a group's store is in entries; use --store, or set %s there",
				pathIn("groups", i, g.Name, "store_bytes"))
		default:
			paths = append(paths, pathIn("groups", i, g.Name, key))
		}
	}

	if anyAssumed || (assumesNetwork(s) && len(paths) == 0) {
		paths = append(paths, "assume."+key)
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("the scenario has no vehicles; set groups.NAME.%s there, or by sweep --vary", key)
	}
	return paths, nil
}

// withRadioFound lets a path name a radio by its standard, as results do for one without a name, and name the assumed one.
func withRadioFound(s *replay.Scenario, path string) string {
	inRadios, isOfRadio := strings.CutPrefix(path, "radios.")
	name, key := cutKey(inRadios)
	if !isOfRadio {
		return path
	}
	isOfAssumed := assumesNetwork(s) && slices.Contains([]string{"", "1", usualStandard}, name)
	if isOfAssumed && (key == "range" || key == "channel" || strings.HasPrefix(key, "channel.")) {
		return "assume." + key
	}

	var ofStandard []int
	for i, r := range s.Radios {
		standard := cmp.Or(r.Standard, usualStandard)
		if cmp.Or(r.Name, standard) == name {
			return pathIn("radios", i, r.Name, key)
		}
		if standard == name {
			ofStandard = append(ofStandard, i)
		}
	}
	if len(ofStandard) == 1 {
		return pathIn("radios", ofStandard[0], "", key)
	}
	return path
}

// cutKey parts a radio's name, which may have dots, from the key of the radio or of its channel.
func cutKey(path string) (name, key string) {
	dot := strings.LastIndexByte(path, '.')
	if table := "." + path[:max(0, dot)]; strings.HasSuffix(table, ".channel") {
		dot = len(table) - len(".channel") - 1
	}
	return path[:max(0, dot)], path[dot+1:]
}
