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
	NoPosition      = "no_position"
	NoTime          = "no_time"
	StrayTime       = "stray_time"
	ZeroPosition    = "zero_position"
	Duplicate       = "duplicate"
	SameTime        = "same_time"
	TooFast         = "too_fast"
	OverlappingTrip = "overlapping_trip"
	UnusableTrip    = "unusable_trip"
	ZeroLength      = "zero_length"
	RepeatedUp      = "repeated_up"
	DownWithoutUp   = "down_without_up"
	UnreadableFile  = "unreadable_file"
)

const (
	mostOfAKind    = 4
	mostFaultNotes = 10
	// hopelessFaults is the number of faults at which a reading gives up, if it has nothing else to show.
	hopelessFaults = 100_000
)

// A Fault is what is wrong with one row. The row is dropped, and reading goes on.
type Fault struct {
	Reason     string
	Problem    string
	isExpected bool
}

func (f *Fault) Error() string { return f.Problem }

// Damaged returns the [Fault] of a row that cannot be read.
func Damaged(format string, args ...any) error {
	return &Fault{Reason: DamagedRow, Problem: fmt.Sprintf(format, args...)}
}

// Expected returns the [Fault] of a row that is sound, and only of no use. It is counted, and no more.
func Expected(reason string) error { return &Fault{Reason: reason, Problem: reason, isExpected: true} }

// A Ledger holds the notes and the counts of one reading.
type Ledger struct {
	Notes []string
	// Warnings are those of the Notes that cast doubt on the reading.
	Warnings []string
	// Dropped counts what was left out, by reason.
	Dropped map[string]int
	// FirstFault says where the first row was dropped, and why.
	FirstFault error

	timesSaid   map[string]int // by format
	faults      int
	strict      bool
	nothingRead func() bool
}

// New returns an empty ledger. Strict makes every fault an error, and
// nothingRead reports whether the reading has yet to meet a sound row.
func New(strict bool, nothingRead func() bool) *Ledger {
	return &Ledger{Dropped: map[string]int{}, timesSaid: map[string]int{}, strict: strict, nothingRead: nothingRead}
}

// Note records an assumption, once.
func (l *Ledger) Note(format string, args ...any) { l.record(format, args) }

// Warn records a doubt about the reading, once.
func (l *Ledger) Warn(format string, args ...any) {
	if warning, isNew := l.record(format, args); isNew {
		l.Warnings = append(l.Warnings, warning)
	}
}

// record keeps only the first few notes of a kind, so that a folder of like files does not bury the rest.
func (l *Ledger) record(format string, args []any) (note string, isNew bool) {
	if l.timesSaid[format] >= mostOfAKind {
		return "", false
	}
	note = fmt.Sprintf(format, args...)
	if slices.Contains(l.Notes, note) {
		return "", false
	}
	l.timesSaid[format]++
	if l.timesSaid[format] == mostOfAKind {
		note += " (any more of this kind go unsaid)"
	}
	l.Notes = append(l.Notes, note)
	return note, true
}

// Faults returns the number of rows that could not be read.
func (l *Ledger) Faults() int { return l.faults }

// IsStrict reports whether every fault is an error.
func (l *Ledger) IsStrict() bool { return l.strict }

// Drop counts one thing that is left out.
func (l *Ledger) Drop(reason string) { l.Dropped[reason]++ }

// Settle deals with the result of reading the row at a line of a file. It
// counts a [Fault], and returns an error only if reading must stop.
func (l *Ledger) Settle(file string, line int, err error) error {
	if err == nil {
		return nil
	}
	fault, isFault := errors.AsType[*Fault](err)
	if isFault && fault.isExpected {
		l.Drop(fault.Reason)
		return nil
	}
	located := fmt.Errorf("%s:%d: %w", file, line, err)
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
		l.Notes = append(l.Notes, located.Error()+"; dropped")
	case l.faults == mostFaultNotes+1:
		l.Note("more rows are damaged; all are counted, and --strict stops at the first")
	}
}
