package link

import (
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
