// Package nmea reads a receiver's log of NMEA 0183 sentences as one node. The
// sentences of one instant make one fix. Times are in UTC.
package nmea

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// Format is NMEA 0183.
var Format = &format.Format{
	Name:   "nmea",
	Binary: &format.Binary{Recognise: isMixed, Read: readMixed},
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Syntax, Found: hasSentences}},
		Read:  read,
	},
}

func hasSentences(head *input.Head) bool {
	return isAIS(head) || slices.ContainsFunc(head.Lines, func(line []byte) bool {
		_, _, found := findSentence(line)
		return found
	})
}

func isAIS(head *input.Head) bool { return head.Contains("!AIVDM,") || head.Contains("!BSVDM,") }

// An epoch is the sentences of one instant.
type epoch struct {
	line int
	// at counts from the midnight before the log's first sentence.
	at              geo.Seconds
	place           geo.Point
	isFix, hasPlace bool
}

type reader struct {
	*input.Text
	node *gather.Node

	now     epoch
	started bool
	// origin is the Unix time from which the epochs count, if isDated. Until then they wait.
	origin  geo.Seconds
	isDated bool
	waiting []epoch
}

func read(file *input.Text) error {
	if err := file.UseUnits(gather.Degrees); err != nil {
		return err
	}
	hasAIS := isAIS(file.Head())
	n, err := file.Store.Node([]byte(file.Label), gather.Measured)
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	r := reader{Text: file, node: n}
	for line, more := file.File.Line(); more; line, more = file.File.Line() {
		if err := file.Settle(file.File.Number, r.readLine(line)); err != nil {
			return err
		}
	}
	if err := cmp.Or(file.File.Err(), r.endEpoch()); err != nil {
		return err
	}

	switch {
	case hasAIS && !r.started:
		return fmt.Errorf("%s: %w", file.Name, errAIS)
	case hasAIS:
		file.Ledger.Warn("%s: only the receiver's own fixes were read, since %v", file.Name, errAIS)
	}
	if len(r.waiting) > 0 {
		file.Ledger.Note("%s has no sentence with a date, so its times count from midnight", file.Name)
	}
	return r.release()
}

var errAIS = errors.New("its AIS messages are encoded; decode them into a table of MMSI, time, latitude and longitude")

func (r *reader) readLine(line []byte) error {
	sentence, kind, found := findSentence(line)
	if !found {
		return nil
	}
	said, err := parse(sentence, kind)
	switch {
	case err != nil:
		return err
	case !said.hasTime && said.hasPlace:
		return ledger.Expected(ledger.NoTime)
	case !said.hasTime && said.isFix:
		return ledger.Expected(ledger.NoPosition)
	case !said.hasTime:
		return nil
	}

	if err := r.turnTo(said.ofDay); err != nil {
		return err
	}
	const apart = 0.0005 // degrees, some 50 m
	if isOtherReceiver := said.hasPlace && r.now.hasPlace && said.place.Distance(r.now.place) > apart; isOtherReceiver {
		if err := r.endEpoch(); err != nil {
			return err
		}
		r.now.hasPlace = false
	}
	r.now.isFix = r.now.isFix || said.isFix
	if said.hasPlace && !r.now.hasPlace {
		r.now.place = said.place
		r.now.hasPlace = true
	}
	if !said.hasDate {
		return nil
	}
	r.UseUnixTimes()
	r.origin = said.midnight + said.ofDay - r.now.at
	r.isDated = true
	return r.release()
}

// turnTo starts the epoch of a time of day, unless that is the present one's. It is on the day that puts it nearest.
func (r *reader) turnTo(ofDay geo.Seconds) error {
	at := ofDay
	if r.started {
		at += clock.Day * geo.Seconds(math.Round(float64((r.now.at-ofDay)/clock.Day)))
		if at == r.now.at {
			return nil
		}
	}
	err := r.endEpoch()
	r.now = epoch{line: r.File.Number, at: at}
	r.started = true
	return err
}

func (r *reader) endEpoch() error {
	switch {
	case !r.now.isFix:
		return nil
	case !r.now.hasPlace:
		r.Ledger.Drop(ledger.NoPosition)
		return nil
	case r.isDated:
		return r.add(r.now)
	}
	r.waiting = append(r.waiting, r.now)
	return r.Store.Count(1)
}

func (r *reader) release() error {
	for _, e := range r.waiting {
		if err := cmp.Or(r.Store.Count(-1), r.add(e)); err != nil {
			return err
		}
	}
	r.waiting = nil
	return nil
}

func (r *reader) add(e epoch) error {
	at := geo.Seconds(math.Round(1000*float64(r.origin+e.at)) / 1000)
	return r.Source.Settle(e.line, r.Store.Add(r.node, gather.Fix{Waypoint: geo.Waypoint{T: at, Point: e.place}}))
}
