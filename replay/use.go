package replay

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/internal/uses"
)

// A preset is what a use has set.
type preset struct {
	name     string
	settings map[string]string
}

// Use returns the scenario of one of the things that vehicles fetch: "maps", "update", "traffic",
// "video" or "web". It is the file that "ndnroam init" prints under that name. It has no
// Groups, and so runs on the built-in city unless some are added. Any field may be changed.
func Use(name string) (Scenario, error) {
	if !slices.Contains(uses.Names(), name) {
		return Scenario{}, fmt.Errorf("no use is called %.60q; %s", name, suggest.Remedy(name, uses.Names()))
	}
	s, err := ParseScenario(name, strings.NewReader(uses.Text(name)))
	if err != nil {
		return Scenario{}, err
	}
	s.origin = nil // the user has no such file to look at
	s.use = &preset{name: name, settings: settings.Flatten(&s)}
	return s, nil
}

// isPreset reports whether a setting is still as a use has it. A use is
// for any trace, so it is no mistake if some of its settings have no effect.
func (l *loader) isPreset(path string) bool {
	if l.use == nil {
		return false
	}
	path = countedFromOne(path)
	isWithin := func(key string) bool { return key == path || strings.HasPrefix(key, path+".") }
	for key, value := range settings.Flatten(&l.written) {
		if isWithin(key) && l.use.settings[key] != value {
			return false
		}
	}
	return true
}
