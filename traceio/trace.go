package traceio

import (
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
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
	// First and Last bound the times in the files, kept or not, or the days of a timetable.
	First, Last geo.Seconds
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
	// Warnings are those of the Notes that say the files may have been misread.
	Warnings []string
	// Unused holds the keys of the [Options] that were set, and had no bearing on these files.
	Unused []string

	// hasHeights is set if tracks on the globe may be above the ground.
	hasHeights bool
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

// RequestLogVersion is the newest value that is understood in a request log's
// optional "format" column.
const RequestLogVersion = 1

// Reproject moves the tracks into another projection, so that traces read
// apart can share one. It does nothing to a trace in metres.
func (t *Trace) Reproject(to *geo.Projection) {
	if t.Projection == nil || t.Projection.Origin() == to.Origin() {
		return
	}
	for _, track := range t.Tracks {
		for _, path := range track.Paths {
			for i := range path {
				path[i].Point = t.reprojected(path[i].Point, to)
			}
		}
	}
	t.Projection = to
}

func (t *Trace) reprojected(p geo.Point, to *geo.Projection) geo.Point {
	place := t.Projection.Unproject(p)
	if t.hasHeights {
		return to.ProjectAbove(place, t.Projection.HeightOf(p))
	}
	return to.Project(place)
}

// TimeOf writes a reading of the trace's clock for a person.
func (t *Trace) TimeOf(at geo.Seconds) string { return clock.Describe(at, t.Zone) }
