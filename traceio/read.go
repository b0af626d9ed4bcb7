package traceio

import (
	"cmp"
	"context"
	"fmt"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/traceio/internal/clean"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/walk"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Read reads files into one trace. A path may be a folder, for a GTFS feed, a
// GeoLife set or all the files in it, and "-" is [Options.Stdin]. In GPS tables
// one ID is one node across all the files.
func Read(ctx context.Context, paths []string, o Options) (*Trace, error) {
	given := o
	if err := settings.Complete(&o); err != nil {
		return nil, err
	}
	const airliner = 1500 // km/h, with the wind behind it
	rules := clean.Rules{
		Gaps:        clean.Gaps(o.Gaps),
		MaxGap:      o.MaxGap,
		MaxSpeed:    o.MaxSpeed,
		MaxAirSpeed: cmp.Or(given.MaxSpeed, airliner),
	}
	reading, err := newReading(ctx, o)
	if err != nil {
		return nil, err
	}
	reading.Window.NeedMargin(rules.Margin())

	walker := walk.Walker{Formats: formats, Reading: reading, Stdin: o.Stdin, Progress: o.Progress}
	found, err := walker.Read(paths)
	if err != nil {
		return nil, err
	}

	trace, err := finish(reading, rules)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", nameOfAll(paths), err)
	}
	trace.Format = found
	trace.Unused = unusedOptions(given, reading, trace)
	return trace, nil
}

func nameOfAll(paths []string) string {
	if len(paths) > 1 {
		return paths[0] + " and the rest"
	}
	return paths[0]
}

var unitsByName = map[string]gather.Units{"": gather.NoUnits, "degrees": gather.Degrees, "metres": gather.Metres}

// newReading sets up the layers that the files are read into.
func newReading(ctx context.Context, o Options) (*input.Reading, error) {
	columns, err := column.ParseChoices(o.Columns)
	if err != nil {
		return nil, err
	}
	r := &input.Reading{
		Context: ctx,
		Given: input.Given{
			NamesAreURLs: o.NamesAreURLs,
			Format:       o.Format,
			Columns:      columns,
			Units:        unitsByName[o.Units],
			Encoding:     o.Encoding,
			TimeForm:     clock.Form(o.TimeForm),
			RouteTypes:   o.RouteTypes,
		},
	}
	r.Clock, err = clock.New(o.Timezone, o.DateOrder)
	if err != nil {
		return nil, err
	}
	r.Window, err = window.New(o.From, o.To, o.Date, r.Clock)
	if err != nil {
		return nil, err
	}
	r.Ledger = ledger.New(o.Strict, r.NothingRead)
	r.Store = gather.NewStore(r.Window, r.Ledger, gather.Limits{Nodes: MaxNodes, Points: MaxPoints})
	return r, nil
}
