package traceio

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
)

// A feed is a GTFS timetable being read.
type feed struct {
	*reader
	name     string
	files    fs.FS
	services map[string]*service
	trips    map[string]*trip
	stops    map[string]*stop
	shapes   map[string]*shape
}

type trip struct {
	id, route, block string
	service          *service
	shape            *shape
	calls            []call
	frequencies      []frequency
	running          bool // on the chosen day
}

// A call is a trip's visit to a stop. A blank time is NaN.
type call struct {
	sequence           float64
	stop               *stop
	arrival, departure geo.Seconds
}

type frequency struct{ from, to, headway geo.Seconds }

func (f frequency) departures() int { return int(math.Ceil(float64((f.to - f.from) / f.headway))) }

type stop struct {
	id    string
	place geo.Point // longitude and latitude
}

type shape struct {
	id     string
	points []shapePoint
}

type shapePoint struct {
	sequence float64
	place    geo.Point
}

func feedFileName(name string) string { return strings.TrimSuffix(strings.ToLower(name), ".gz") }

func (r *reader) readFeed(name string, files fs.FS) error {
	if r.Format != "" && r.Format != "gtfs" {
		return fmt.Errorf("%s is a GTFS feed, not %s; leave out --format", name, r.Format)
	}
	r.noteFormat("gtfs")
	f := &feed{r, name, files, map[string]*service{}, map[string]*trip{}, map[string]*stop{}, map[string]*shape{}}
	var date moment
	for _, step := range []func() error{
		func() error { return r.use(degrees) },
		f.readAgency, f.readCalendar, f.readExceptions, f.readTrips, f.readFrequencies,
		func() (err error) { date, err = f.chooseDay(); return err },
		f.readStops, f.readCalls, f.readShapes,
		func() error { return f.addVehicles(date) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// each passes read the named columns of each row of one file. A name that ends
// in "?" is of a file or a column that may be missing.
func (f *feed) each(file, columns string, read func(row [][]byte) error) error {
	file, optional := strings.CutSuffix(file, "?")
	entries, _ := fs.ReadDir(f.files, ".")
	i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return feedFileName(e.Name()) == file })
	if i < 0 {
		if optional {
			return nil
		}
		return fmt.Errorf("%s: the feed has no %s; fetch the whole feed", f.name, file)
	}
	name := f.name + "/" + entries[i].Name()
	source, err := f.files.Open(entries[i].Name())
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer source.Close()
	content, err := text.Unpack(f.ctx, source)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return f.readText(name, content, func() error {
		t, picks, err := f.findHeadings(strings.Fields(columns))
		if t == nil {
			return err
		}
		row := make([][]byte, len(picks))
		err = t.eachRow(func() error {
			for i, column := range picks {
				row[i] = t.cell(column)
			}
			return cmp.Or(read(row), f.count(1))
		})
		// Published feeds often end without a line end, and a zip file has its own check.
		_, zipped := f.files.(*zip.Reader)
		f.file.Unterminated = f.file.Unterminated && !zipped
		return err
	})
}

// findHeadings returns no table, and no error, for an empty file.
func (f *feed) findHeadings(wanted []string) (*table, []int, error) {
	lines, _ := f.head()
	if isBlank(lines) {
		return nil, nil, nil
	}
	for i, line := range lines[:min(len(lines), longestTitle)] {
		for _, delimiter := range []byte(",;\t") {
			headings, _ := split(nil, line, delimiter)
			var picks []int
			for _, name := range wanted {
				column := slices.IndexFunc(headings, func(h []byte) bool { return plainHeading(h) == plainHeading([]byte(name)) })
				if column >= 0 || strings.HasSuffix(name, "?") {
					picks = append(picks, column)
				}
			}
			if len(picks) == len(wanted) {
				return &table{reader: f.reader, delimiter: delimiter, skip: i + 1, headings: headings, width: len(headings)}, picks, nil
			}
		}
	}
	needed := slices.DeleteFunc(wanted, func(name string) bool { return strings.HasSuffix(name, "?") })
	return nil, nil, fmt.Errorf("%s:1: the headings must include %s; add what is missing", f.file.Name, strings.Join(needed, ", "))
}

func (f *feed) readAgency() error {
	return f.each("agency.txt?", "agency_timezone", func(row [][]byte) error { return f.clock.defaultTo(string(row[0])) })
}

func (f *feed) readTrips() error {
	return f.each("trips.txt", "trip_id route_id service_id shape_id? block_id?", func(row [][]byte) error {
		t := &trip{id: string(row[0]), route: string(row[1]), service: f.services[string(row[2])], block: string(row[4])}
		if t.service == nil {
			return damaged("the service %.40q is in neither calendar", row[2])
		}
		if len(row[3]) > 0 && f.shapes[string(row[3])] == nil {
			f.shapes[string(row[3])] = &shape{id: string(row[3])}
		}
		t.shape, f.trips[t.id] = f.shapes[string(row[3])], t
		return nil
	})
}

// parseFeedTime reads H:MM:SS, whose hours may pass 24. A blank is NaN.
func parseFeedTime(field []byte) (geo.Seconds, error) {
	if len(field) == 0 {
		return geo.Seconds(math.NaN()), nil
	}
	m, ok := parseMoment(string(field))
	if !ok || m.hasDate {
		return 0, damaged("%.40q is not a time such as 6:40:00", field)
	}
	return m.ofDay, nil
}

func (f *feed) readFrequencies() error {
	return f.each("frequencies.txt?", "trip_id start_time end_time headway_secs", func(row [][]byte) error {
		from, errFrom := parseFeedTime(row[1])
		to, errTo := parseFeedTime(row[2])
		headway, _ := parseNumber(row[3], eitherMark)
		if errFrom != nil || errTo != nil || !(from <= to) || headway < 1 {
			return damaged("the row needs a start, a later end and a headway of 1 s or more")
		}
		t, next := f.trips[string(row[0])], frequency{from, to, geo.Seconds(headway)}
		if t != nil && !slices.Contains(t.frequencies, next) {
			t.frequencies = append(t.frequencies, next)
		}
		return nil
	})
}

func (f *feed) readPlace(lon, lat []byte) (p geo.Point, err error) {
	if err := parseNumbers([][]byte{lon, lat}, &p.X, &p.Y); err != nil {
		return p, err
	}
	return p, f.checkPosition(p)
}

func (f *feed) readStops() error {
	return f.each("stops.txt", "stop_id stop_lon stop_lat", func(row [][]byte) error {
		if len(row[1])+len(row[2]) == 0 {
			return nil // a node inside a station has no place
		}
		p, err := f.readPlace(row[1], row[2])
		if err == nil {
			f.stops[string(row[0])] = &stop{string(row[0]), p}
		}
		return err
	})
}

func (f *feed) readCalls() error {
	return f.each("stop_times.txt", "trip_id arrival_time departure_time stop_id stop_sequence", func(row [][]byte) error {
		t := f.trips[string(row[0])]
		if t == nil {
			return damaged("the trip %.40q is not in trips.txt", row[0])
		}
		if !t.running {
			return nil
		}
		c := call{stop: f.stops[string(row[3])]}
		if c.stop == nil {
			return damaged("the stop %.40q has no place in stops.txt", row[3])
		}
		var errArrival, errDeparture error
		c.arrival, errArrival = parseFeedTime(row[1])
		c.departure, errDeparture = parseFeedTime(row[2])
		err := cmp.Or(errArrival, errDeparture, parseNumbers(row[4:], &c.sequence))
		if err == nil {
			t.calls = append(t.calls, c)
		}
		return err
	})
}

func (f *feed) readShapes() error {
	err := f.each("shapes.txt?", "shape_id shape_pt_lon shape_pt_lat shape_pt_sequence", func(row [][]byte) (err error) {
		var p shapePoint
		if p.place, err = f.readPlace(row[1], row[2]); err == nil {
			err = parseNumbers(row[3:], &p.sequence)
		}
		if s := f.shapes[string(row[0])]; s != nil && err == nil {
			s.points = append(s.points, p)
		}
		return err
	})
	for _, s := range f.shapes {
		slices.SortStableFunc(s.points, func(a, b shapePoint) int { return cmp.Compare(a.sequence, b.sequence) })
	}
	return err
}
