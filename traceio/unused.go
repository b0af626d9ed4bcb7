package traceio

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// unusedOptions returns the keys of the options that were set, and that the files had no use for.
func unusedOptions(given Options, r *input.Reading, t *Trace) (keys []string) {
	fromReceivers := r.Store.HasKind(gather.Measured) || r.Store.HasKind(gather.Tripped)
	hasPaths := !t.Fixed && slices.ContainsFunc(t.Tracks, func(track geo.Track) bool { return len(track.Paths) > 0 })
	for _, option := range []struct {
		key            input.Option
		isSet, hasAUse bool
	}{
		{key: input.ColumnsOption, isSet: given.Columns != ""},
		{key: input.UnitsOption, isSet: given.Units != ""},
		{key: input.EncodingOption, isSet: given.Encoding != ""},
		{key: input.TimeFormOption, isSet: given.TimeForm != ""},
		{key: input.RouteTypesOption, isSet: given.RouteTypes != ""},
		{key: "timezone", isSet: given.Timezone != "", hasAUse: t.Zone != nil},
		{key: "date", isSet: given.Date != "", hasAUse: t.Zone != nil},
		{key: "date_order", isSet: given.DateOrder != "", hasAUse: r.Clock.NeededDateOrder()},
		{key: "gaps", isSet: given.Gaps != "", hasAUse: hasPaths},
		{key: "max_gap", isSet: given.MaxGap != 0, hasAUse: fromReceivers},
		{key: "max_speed", isSet: given.MaxSpeed != 0, hasAUse: fromReceivers && t.Projection != nil},
	} {
		if option.isSet && !option.hasAUse && !r.Heeded(option.key) {
			keys = append(keys, string(option.key))
		}
	}
	return keys
}
