package gtfs

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// otherRouteType is the reason for dropping a trip that --route-types leaves out.
const otherRouteType = "other_route_type"

// A routeType is one of the standard's, or of Google's extended list, whose hundreds are like the standard's.
type routeType int

// A mode is a kind of vehicle.
type mode struct {
	name     string
	standard routeType
	hundreds []routeType
}

var modes = []mode{
	{name: "tram", standard: 0, hundreds: []routeType{900}},
	{name: "metro", standard: 1, hundreds: []routeType{400, 500, 600}},
	{name: "rail", standard: 2, hundreds: []routeType{100, 300}},
	{name: "bus", standard: 3, hundreds: []routeType{200, 700}},
	{name: "ferry", standard: 4, hundreds: []routeType{1000, 1200}},
	{name: "cable-tram", standard: 5},
	{name: "aerial-lift", standard: 6, hundreds: []routeType{1300}},
	{name: "funicular", standard: 7, hundreds: []routeType{1400}},
	{name: "trolleybus", standard: 11, hundreds: []routeType{800}},
	{name: "monorail", standard: 12},
}

// mode returns one that is named by the type's number if it is none of those known.
func (t routeType) mode() mode {
	for _, m := range modes {
		if t == m.standard || t >= 100 && slices.Contains(m.hundreds, t-t%100) {
			return m
		}
	}
	return mode{name: strconv.Itoa(int(t)), standard: t}
}

func parseRouteTypes(list string) (types []routeType, err error) {
	var names []string
	for _, m := range modes {
		names = append(names, m.name)
	}
	for word := range strings.SplitSeq(strings.ToLower(list), ",") {
		word = strings.Replace(strings.TrimSpace(word), "subway", "metro", 1)
		if code, err := strconv.Atoi(word); err == nil {
			types = append(types, routeType(code))
			continue
		}
		i := slices.Index(names, word)
		if i < 0 {
			return nil, settings.Errorf("route_types", "%.40q is no kind of route; %s", word, suggest.Remedy(word, names))
		}
		types = append(types, modes[i].standard)
	}
	return types, nil
}

// readRoutes reads their types, and leaves out the trips of those that are not wanted.
func (f *feed) readRoutes() error {
	f.Heed(input.RouteTypesOption)
	err := f.eachRow("routes.txt?", "route_id route_type?", func(row [][]byte) error {
		code, err := strconv.Atoi(string(row[1]))
		if err != nil && len(row[1]) > 0 {
			return ledger.Damaged("the route_type %.40q is not a whole number", row[1])
		}
		if err == nil {
			f.routeTypes[string(row[0])] = routeType(code)
		}
		return nil
	})
	if err != nil || f.Given.RouteTypes == "" {
		return err
	}

	wanted, err := parseRouteTypes(f.Given.RouteTypes)
	if err != nil {
		return err
	}
	anyWanted := false
	for _, t := range f.trips {
		kind, known := f.routeTypes[t.route]
		t.unwanted = !known || !slices.Contains(wanted, kind) && !slices.Contains(wanted, kind.mode().standard)
		anyWanted = anyWanted || !t.unwanted
	}
	if !anyWanted {
		return fmt.Errorf("%s: no trip is on a route of those types; its trips are: %s; change --route-types",
			f.Name, text.Tally(f.countModes(slices.Collect(maps.Values(f.trips)))))
	}
	return nil
}

// countModes counts trips by the names of their modes.
func (f *feed) countModes(trips []*trip) map[string]int {
	counts := map[string]int{}
	for _, t := range trips {
		if kind, known := f.routeTypes[t.route]; known {
			counts[kind.mode().name]++
		}
	}
	return counts
}

// noteModes says so if the trips that were kept are of several kinds, since a metro hears no bus.
func (f *feed) noteModes(kept []*trip) {
	if counts := f.countModes(kept); len(counts) > 1 && f.Given.RouteTypes == "" {
		f.Ledger.Note("%s: its trips are of several kinds (%s), and all meet as if on the street; "+
			"--route-types picks some, as in --route-types bus,tram", f.Name, text.Tally(counts))
	}
}
