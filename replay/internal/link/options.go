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
var options = slices.Concat(
	[]*option{channelOption, powerOption, noiseOption, rateOption, delayOption, sharedOption},
	wifiOptions, highThroughputOptions, sidelinkOptions,
)

var (
	channelOption = &option{
		key:     "channel",
		isSet:   func(s RadioSettings) bool { return s.HasChannel },
		refusal: "KIND is always a disc; only 802.11 and 5g-sidelink take a channel",
	}
	powerOption = &option{
		key:     "power_dbm",
		isSet:   func(s RadioSettings) bool { return s.PowerDBm != nil },
		refusal: "an KIND radio has no link budget; set the range instead",
	}
	noiseOption = &option{
		key:     "noise_figure_db",
		isSet:   func(s RadioSettings) bool { return s.NoiseFigureDB != nil },
		refusal: "KIND has no noise; remove this",
	}
	sharedOption = &option{
		key:     "shared",
		isSet:   func(s RadioSettings) bool { return s.Shared },
		refusal: "only 5g-cellular has cells; remove this",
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
	// A radio that is called a disc has its power only warned of, so that --channel disc can try any scenario.
	if s.PowerDBm != nil && k.TakesChannel() && !s.HasChannel && !s.IsCalledDisc {
		return settings.Errorf(powerOption.key, "%s", whyNoBudget)
	}
	return nil
}

const whyNoBudget = "a disc has no link budget; give the radio a channel, or set the range instead"

// HasStationRate reports whether stations send at a rate of their own, as they do where the network hands out resources.
func (k *Kind) HasStationRate() bool { return k.hasLinkBudget() }

func (k *Kind) hasLinkBudget() bool { return k.ownRange != nil }

// Ignores yields the keys that a radio takes and makes nothing of, each with the reason.
// Scenarios of the first release may have them, so they cannot be refused.
func (k *Kind) Ignores(s RadioSettings) iter.Seq2[string, string] {
	cases := []struct {
		applies bool
		keys    []string
		why     string
	}{
		{
			applies: !k.hasLinkBudget() && !k.TakesChannel(),
			keys:    []string{"ghz", "detection_dbm"},
			why:     "the radio has no link budget; set the range instead",
		},
		{
			applies: k.TakesChannel() && !s.HasChannel,
			keys:    []string{"power_dbm", "ghz", "detection_dbm", "noise_figure_db", "carrier_sense_dbm", "decoder", "adapt_rate"},
			why:     whyNoBudget,
		},
		{
			applies: !k.HasStationRate(),
			keys:    []string{"station_mbps"},
			why:     "only on 5g-d2d and 5g-cellular has a station a rate of its own",
		},
		{
			applies: k.Name == sidelinkKind.Name && s.Sidelink.isLTE(),
			keys:    []string{"retries"},
			why:     "with LTE's numerology there is no feedback; set repeats instead",
		},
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
