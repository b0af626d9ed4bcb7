// Package logbook gathers the tracks of a receiver's log, such as a GPX file. A file
// is one device, unless its tracks overlap in time. A node is absent between segments.
package logbook

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// A Book holds the tracks of one file until it has shown whose they are.
type Book struct {
	file  *input.Text
	times clock.Reader

	tracks []*track
	// These are being written to. Each is nil until its first fix.
	track   *track
	segment *segment
	name    string
}

type track struct {
	name     string
	segments []*segment
}

// A segment is fixes with no loss of reception between them.
type segment struct {
	// fixes is a node that no roster knows.
	fixes gather.Node
	span  window.Span
	// votes is the lead of the times in the span over strays from other years.
	votes int
}

// New returns an empty book for a file in degrees.
func New(file *input.Text) (*Book, error) {
	return &Book{file: file, times: timesOf(file)}, file.UseUnits(gather.Degrees)
}

// timesOf returns a reader for the times of one track.
func timesOf(file *input.Text) clock.Reader {
	inOrder := clock.Order{Direction: clock.Rising, ByTime: true}
	return clock.Reader{Clock: file.Clock, Order: inOrder, Ledger: file.Ledger, Name: file.Name}
}

// StartTrack ends the present track.
func (b *Book) StartTrack() {
	b.track = nil
	b.segment = nil
	b.name = ""
	b.times = timesOf(b.file)
}

// NameTrack names the present track.
func (b *Book) NameTrack(name []byte) {
	b.name = string(name)
	if b.track != nil {
		b.track.name = b.name
	}
}

// StartSegment says that reception was lost.
func (b *Book) StartSegment() { b.segment = nil }

// IsEmpty reports whether no fix has been added.
func (b *Book) IsEmpty() bool { return len(b.tracks) == 0 }

// AddWritten adds a fix whose time is text.
func (b *Book) AddWritten(when []byte, place geo.Point) error {
	if len(when) == 0 {
		return ledger.Expected(ledger.NoTime)
	}
	at, err := b.times.Read(when, nil)
	if err != nil {
		return err
	}
	return b.Add(geo.Waypoint{T: at, Point: place})
}

// Add adds a fix to the present segment.
func (b *Book) Add(w geo.Waypoint) error {
	if b.track == nil {
		b.track = &track{name: b.name}
		b.tracks = append(b.tracks, b.track)
	}
	if b.segment == nil {
		b.segment = &segment{fixes: gather.Node{Kind: gather.Measured}}
		b.track.segments = append(b.track.segments, b.segment)
	}
	b.segment.include(w.T)
	return b.file.Store.Add(&b.segment.fixes, gather.Fix{Waypoint: w})
}

// include keeps the span to the era of most of the times, by Boyer and Moore's vote.
func (s *segment) include(t geo.Seconds) {
	switch {
	case s.votes == 0:
		s.span = window.Span{From: t, To: t}
		s.votes = 1
	case t > s.span.From-window.EraGap && t < s.span.To+window.EraGap:
		s.span.Include(t, t)
		s.votes++
	default:
		s.votes--
	}
}
