package traceio

import (
	"io"
	"math"
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// Options say how to read. The zero value reads whole files by their content.
// Messages call each option by its key, written as a flag.
type Options struct {
	// Format is one of [Formats], in place of recognition by content.
	Format string `key:"format" oneof:"porto,table,gtfs,bonnmotion,ns2,sumo,one,gpx,geojson,places,contacts,one-contacts,requests"`
	// Columns names a table's columns by number from 1 or by heading, as in
	// "id=13,time=1,lon=9,lat=10". The keys are id, time, date, lat, lon, x, y,
	// z, point (WKT), latlon (WKT with the latitude first), a, b, up, down, name and size.
	Columns string `key:"columns"`
	// Units settles whether x and y are degrees or metres.
	Units string `key:"units" oneof:"degrees,metres"`
	// Encoding names the code page of a file that is not Unicode.
	Encoding string `key:"encoding"`
	// Timezone is a name such as "Europe/Rome" or an offset such as "+01:00". It
	// applies to From, To and Date, and to times in the file that have no offset.
	// The default is the file's own zone, Porto's for the Porto set, or else UTC.
	Timezone string `key:"timezone"`
	// DateOrder settles dates such as 03/04/2015.
	DateOrder string `key:"date_order" oneof:"dmy,mdy"`
	// Date, as 2013-07-01, is the day to read. The default is a timetable's
	// busiest day or, if From or To is a time of day, the first with a fix then.
	Date string `key:"date"`
	// From and To bound the window. Each is a time of day ("09:00"), a date and
	// time, or seconds on the trace's own clock ("600", "10m").
	From string `key:"from"`
	To   string `key:"to"`
	// Gaps says where a node is between fixes more than MaxGap apart: absent,
	// held at the earlier one, or on its way to the later one.
	Gaps   string        `key:"gaps" default:"absent" oneof:"absent,hold,interpolate"`
	MaxGap time.Duration `key:"max_gap" default:"10m" min:"1ms"`
	// MaxSpeed, in km/h, is the speed above which a step between GPS fixes is a fault.
	MaxSpeed float64 `key:"max_speed" default:"200" min:"1"`
	// Strict makes a damaged row an error.
	Strict bool `key:"strict"`

	// Stdin is what the path "-" reads.
	Stdin io.Reader
	// Progress, if set, is told now and then what share of the files has been read.
	Progress func(share float64)
}

// The limits on what is kept of the files in one [Read].
const (
	MaxNodes  = 1_000_000
	MaxPoints = 100_000_000
)

// A Trace is what was read.
type Trace struct {
	// Format is the files' format, or several joined by "+".
	Format string
	// Tracks holds the nodes, ordered by ID with numbers in numerical order. Those
	// of a contact list or a request log have no paths.
	Tracks []geo.Track
	// Fixed is set if every node stands at a place that has no time. Their
	// tracks then span the window, or the first hour of the clock.
	Fixed bool
	// Routes gives the route of each vehicle of a timetable, by ID.
	Routes map[string]string
	// Contacts and Requests hold a contact list and a request log, in order of time.
	Contacts []geo.Contact
	Requests []Request

	// Projection relates the tracks to the globe. It is nil for files in metres.
	Projection *geo.Projection
	// Zone is the trace's time zone if its clock is Unix time, and otherwise nil.
	Zone *time.Location
	// Start and End bound what was kept.
	Start, End geo.Seconds
	// From and To are the window asked for, or Start and End where it was open.
	From, To geo.Seconds
	// Midnight is the clock's reading at 00:00 on the first day, or 0 without a Zone.
	Midnight geo.Seconds

	// Points counts the fixes, waypoints, contacts or requests kept.
	Points int
	// Dropped counts what was left out, by reason.
	Dropped map[string]int
	// Notes say what was assumed, and where the first damaged rows are.
	Notes []string
}

// A Request is one row of a request log.
type Request struct {
	T geo.Seconds
	// Node is an index of the trace's Tracks.
	Node int32
	// Size is the Data's length in bytes, or 0 if the log does not say.
	Size int32
	Name ndncache.Name
}

// Reproject moves the tracks into another projection, so that traces read
// apart can share one. It does nothing to a trace in metres.
func (t *Trace) Reproject(to *geo.Projection) {
	if t.Projection == nil || t.Projection.Origin() == to.Origin() {
		return
	}
	for _, track := range t.Tracks {
		for _, path := range track.Paths {
			for i := range path {
				path[i].Point = to.Project(t.Projection.Unproject(path[i].Point))
			}
		}
	}
	t.Projection = to
}

// TimeOf writes a reading of the trace's clock for a person.
func (t *Trace) TimeOf(at geo.Seconds) string { return describeTime(at, t.Zone) }

func describeTime(at geo.Seconds, zone *time.Location) string {
	if zone == nil {
		return strconv.FormatFloat(math.Round(float64(at)*1000)/1000, 'f', -1, 64) + " s"
	}
	return time.Unix(int64(at), 0).In(zone).Format("2006-01-02 15:04:05 MST")
}

// Formats lists the names that [Options.Format] takes.
func Formats() []string { return settings.Describe[Options]()[0].Choices }
