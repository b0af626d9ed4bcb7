package link

import (
	"iter"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
)

// An option is a setting that only some kinds of radio take.
type option struct {
	key   string
	isSet func(s RadioSettings) bool
	// refusal is said of any other kind, whose name stands in for KIND.
	refusal string
}

// options lists them all, so that a new one is refused by the kinds that know nothing of it.
var options = []*option{powerOption, rateOption, delayOption}

var (
	powerOption = &option{
		key:     "power_dbm",
		isSet:   func(s RadioSettings) bool { return s.PowerDBm != nil },
		refusal: "only 5G has a link budget; set the range instead",
	}
	rateOption = &option{
		key:     "mbps",
		isSet:   func(s RadioSettings) bool { return s.Mbps != 0 },
		refusal: "an KIND radio has no rate; remove this, or set its delay",
	}
	delayOption = &option{
		key:     "delay",
		isSet:   func(s RadioSettings) bool { return s.Delay != nil },
		refusal: "KIND works out its own timing; remove this",
	}
)

func (k *Kind) checkOptions(s RadioSettings) error {
	for _, o := range options {
		if o.isSet(s) && !slices.Contains(k.takes, o) {
			return settings.Errorf(o.key, "%s", strings.ReplaceAll(o.refusal, "KIND", k.Name))
		}
	}
	return nil
}

// HasStationRate reports whether stations send at a rate of their own, as they do on 5G.
func (k *Kind) HasStationRate() bool { return k.hasLinkBudget() }

func (k *Kind) hasLinkBudget() bool { return slices.Contains(k.takes, powerOption) }

// Ignores yields the keys that a radio takes and makes nothing of, each with the reason.
// Scenarios of the first release may have them, so they cannot be refused.
func (k *Kind) Ignores(s RadioSettings) iter.Seq2[string, string] {
	cases := []struct {
		applies bool
		keys    []string
		why     string
	}{
		{applies: !k.hasLinkBudget(), keys: []string{"ghz", "detection_dbm"}, why: powerOption.refusal},
		{applies: !k.HasStationRate(), keys: []string{"station_mbps"}, why: "only on 5G has a station a rate of its own"},
		{
			applies: k.hasLinkBudget() && s.Range != 0,
			keys:    []string{"power_dbm", "ghz", "detection_dbm"},
			why:     "the link budget only gives a range, and the radio has one; remove one of the two",
		},
		{
			applies: !slices.Contains(k.takes, rateOption),
			keys:    []string{"queue"},
			why:     "on a radio that has no rate, nothing waits",
		},
	}
	return func(yield func(key, why string) bool) {
		for _, c := range cases {
			for _, key := range c.keys {
				if c.applies && !yield(key, c.why) {
					return
				}
			}
		}
	}
}
