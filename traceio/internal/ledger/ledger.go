// Package ledger accounts for what a reading leaves out and what it assumes,
// so that nothing is lost silently.
package ledger

import (
	"errors"
	"fmt"
	"slices"
)

// The reasons for leaving something out that formats share. A format may add its own.
const (
	DamagedRow      = "damaged_row"
	BadPosition     = "bad_position"
	NoTime          = "no_time"
	ZeroPosition    = "zero_position"
	Duplicate       = "duplicate"
	SameTime        = "same_time"
	TooFast         = "too_fast"
	OverlappingTrip = "overlapping_trip"
	ZeroLength      = "zero_length"
	RepeatedUp      = "repeated_up"
	DownWithoutUp   = "down_without_up"
)

const (
	mostNotes      = 60
	mostFaultNotes = 10
	// hopelessFaults is the number of faults at which a reading gives up, if it has nothing else to show.
	hopelessFaults = 100_000
)

// A Fault is what is wrong with one row. The row is dropped, and reading goes on.
type Fault struct {
	Reason  string
	Problem string
}

func (f *Fault) Error() string { return f.Problem }

// Damaged returns the [Fault] of a row that cannot be read.
func Damaged(format string, args ...any) error {
	return &Fault{Reason: DamagedRow, Problem: fmt.Sprintf(format, args...)}
}

// A Ledger holds the notes and the counts of one reading.
type Ledger struct {
	Notes []string
	// Warnings are those of the Notes that cast doubt on the reading.
	Warnings []string
	// Dropped counts what was left out, by reason.
	Dropped map[string]int
	// FirstFault says where the first row was dropped, and why.
	FirstFault error

	faults      int
	strict      bool
	nothingRead func() bool
}

// New returns an empty ledger. Strict makes every fault an error, and
// nothingRead reports whether the reading has yet to meet a sound row.
func New(strict bool, nothingRead func() bool) *Ledger {
	return &Ledger{Dropped: map[string]int{}, strict: strict, nothingRead: nothingRead}
}

// Note records an assumption, once.
func (l *Ledger) Note(format string, args ...any) {
	note := fmt.Sprintf(format, args...)
	if len(l.Notes) < mostNotes && !slices.Contains(l.Notes, note) {
		l.Notes = append(l.Notes, note)
	}
}

// Warn records a doubt about the reading, once. Notes do not crowd it out.
func (l *Ledger) Warn(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	if len(l.Warnings) < mostNotes && !slices.Contains(l.Warnings, warning) {
		l.Warnings = append(l.Warnings, warning)
		l.Notes = append(l.Notes, warning)
	}
}

// Drop counts one thing that is left out.
func (l *Ledger) Drop(reason string) { l.Dropped[reason]++ }

// Settle deals with the result of reading the row at a line of a file. It
// counts a [Fault], and returns an error only if reading must stop.
func (l *Ledger) Settle(file string, line int, err error) error {
	if err == nil {
		return nil
	}
	located := fmt.Errorf("%s:%d: %w", file, line, err)
	fault, isFault := errors.AsType[*Fault](err)
	if !isFault {
		return located
	}
	if l.strict {
		return fmt.Errorf("%w; mend the row, or drop it by leaving out --strict", located)
	}

	l.recordFault(fault.Reason, located)
	if l.faults == hopelessFaults && l.nothingRead() {
		return fmt.Errorf("%w; and so on for %d rows, so check --format and --columns", l.FirstFault, hopelessFaults)
	}
	return nil
}

func (l *Ledger) recordFault(reason string, located error) {
	l.Drop(reason)
	l.faults++
	if l.FirstFault == nil {
		l.FirstFault = located
	}
	switch {
	case l.faults <= mostFaultNotes:
		l.Note("%v; dropped", located)
	case l.faults == mostFaultNotes+1:
		l.Note("more rows are damaged; all are counted, and --strict stops at the first")
	}
}
