package traceio

import (
	"io"
	"time"
)

// Options say how to read. The zero value reads whole files by their content.
// Messages call each option by its key, written as a flag.
type Options struct {
	// Format is one of [Formats], in place of recognition by content.
	Format string      `key:"format"`
	_      formatNames `choices:"format"`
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
	// The times of a timetable are always in its agency's zone.
	Timezone string `key:"timezone"`
	// DateOrder settles dates such as 03/04/2015.
	DateOrder string `key:"date_order" oneof:"dmy,mdy,ymd"`
	// TimeForm says what a table's times are, if they are plain numbers. The
	// default goes by the heading and the values. "days" are a spreadsheet's.
	TimeForm string `key:"time_form" oneof:"nanoseconds,microseconds,milliseconds,seconds,minutes,hours,days,hhmmss,hhmm,yyyymmddhhmmss,yymmddhhmmss"`
	// RouteTypes keeps only some routes of a timetable, as in "bus,tram" or "3,0".
	RouteTypes string `key:"route_types"`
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
	// Left at zero, it is 1,500 for aircraft.
	MaxSpeed float64 `key:"max_speed" default:"200" min:"1"`
	// Strict makes a damaged row an error.
	Strict bool `key:"strict"`

	// NamesAreURLs reads the names of a request log as a web server writes them, and not as NDN's
	// URIs. Each part between slashes is then one component, whatever it holds, and "/" is a name too.
	NamesAreURLs bool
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
