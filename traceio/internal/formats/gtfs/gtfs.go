// Package gtfs reads one day of a GTFS timetable, and chains its trips into vehicles.
package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/table"
)

// Format is that of a GTFS Schedule feed.
var Format = &format.Format{
	Name: "gtfs",
	Folder: &format.Folder{
		Noun:         "a GTFS feed",
		Depth:        1,
		Recognise:    findFeed,
		CheckArchive: checkArchive,
		Read:         read,
	},
}

// plainName returns the name that the standard has for a file, which may be in capitals or gzipped.
func plainName(name string) string { return strings.TrimSuffix(strings.ToLower(name), ".gz") }

// findFeed returns the last folder that has a stop_times.txt.
func findFeed(paths []string) (root string, found bool) {
	for _, p := range slices.Backward(paths) {
		if plainName(path.Base(p)) == "stop_times.txt" {
			return path.Dir(p), true
		}
	}
	return "", false
}

func checkArchive(paths []string, named bool) error {
	hasTrips := slices.ContainsFunc(paths, func(p string) bool { return path.Base(p) == "trips.txt" })
	if named || hasTrips {
		return errors.New("the feed has no stop_times.txt; fetch the whole feed")
	}
	return nil
}

// A feed is a timetable being read.
type feed struct {
	*input.Folder
	services map[string]*service
	trips    map[string]*trip
	stops    map[string]*stop
	shapes   map[string]*shape
	// routeTypes holds the route_type of each route that has one.
	routeTypes map[string]routeType
	// zone is the agency's, in which the timetable is written.
	zone *time.Location
	// day is the service day, once it has been chosen, and days are all whose trips may run in the window.
	day    serviceDay
	days   []serviceDay
	served servedDays
	// courses are those of the trips so far, by their shapes and stops.
	courses map[string]*course
}

func read(folder *input.Folder) error {
	if err := folder.UseUnits(gather.Degrees); err != nil {
		return err
	}
	f := &feed{
		Folder:     folder,
		services:   map[string]*service{},
		trips:      map[string]*trip{},
		stops:      map[string]*stop{},
		shapes:     map[string]*shape{},
		courses:    map[string]*course{},
		routeTypes: map[string]routeType{},
	}
	// The day is chosen before the calls are read, so that only its own are held.
	steps := []func() error{
		f.readAgency, f.readCalendar, f.readExceptions, f.readTrips, f.readFrequencies,
		f.readRoutes, f.chooseDay, f.placeWindow,
		f.readStops, f.readCalls, f.readShapes,
		f.addVehicles,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// eachRow passes read the named columns of each row of one file. A name that ends
// in "?" is of a file or a column that may be missing.
func (f *feed) eachRow(name, columns string, read func(row [][]byte) error) error {
	name, optional := strings.CutSuffix(name, "?")
	entries, _ := fs.ReadDir(f.Files, ".")
	i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return plainName(e.Name()) == name })
	if i < 0 {
		if optional {
			return nil
		}
		return fmt.Errorf("%s: the feed has no %s; fetch the whole feed", f.Name, name)
	}

	return f.ReadText(entries[i].Name(), func(file *input.Text) error {
		return table.EachRecord(file, strings.Fields(columns), func(row [][]byte) error {
			rowErr := read(row)
			limitErr := f.Store.Count(1) // damaged rows count too
			return cmp.Or(rowErr, limitErr)
		})
	})
}

// readAgency settles the zone. The user's is only that of the window, unless the feed has none that is known.
func (f *feed) readAgency() error {
	err := f.eachRow("agency.txt?", "agency_timezone", func(row [][]byte) error {
		name := string(row[0])
		if zone, err := time.LoadLocation(name); err == nil && name != "" && name != "Local" && f.zone == nil {
			f.zone = zone
		}
		return f.Clock.DefaultTo(name)
	})
	if f.zone == nil {
		f.zone = f.Clock.Zone
		f.Ledger.Note("%s names no time zone that is known, so its times were taken in %s; --timezone sets another",
			f.Name, f.zone)
	}
	return err
}
