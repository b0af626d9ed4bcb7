package traceio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// The reasons in Trace.Dropped.
const (
	damagedRow      = "damaged_row"
	badPosition     = "bad_position"
	noTime          = "no_time"
	nullIsland      = "zero_position"
	duplicate       = "duplicate"
	sameTime        = "same_time"
	tooFast         = "too_fast"
	emptyTrip       = "empty_trip"
	overlappingTrip = "overlapping_trip"
	unusableTrip    = "unusable_trip"
	zeroLength      = "zero_length"
	repeatedUp      = "repeated_up"
	downWithoutUp   = "down_without_up"
)

const (
	mostNotes       = 60
	mostDamageNotes = 10
)

func (r *reader) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); len(r.trace.Notes) < mostNotes && !slices.Contains(r.trace.Notes, note) {
		r.trace.Notes = append(r.trace.Notes, note)
	}
}

func (r *reader) drop(reason string, count int) {
	if count > 0 {
		r.trace.Dropped[reason] += count
	}
}

// A fault is what is wrong with one row. The row is dropped, and reading goes on.
type fault struct{ reason, problem string }

func (f *fault) Error() string { return f.problem }

func damaged(format string, args ...any) error {
	return &fault{damagedRow, fmt.Sprintf(format, args...)}
}

// settle deals with the result of reading the row at a line. It counts a
// fault, and returns an error only if reading must stop.
func (r *reader) settle(line int, err error) error {
	if err == nil {
		return nil
	}
	located := fmt.Errorf("%s:%d: %w", r.file.Name, line, err)
	f, isFault := errors.AsType[*fault](err)
	if !isFault {
		return located
	}
	if r.Strict {
		return fmt.Errorf("%w; mend the row, or drop it by leaving out --strict", located)
	}
	r.drop(f.reason, 1)
	r.firstFault = cmp.Or(r.firstFault, located)
	if r.damage++; r.damage <= mostDamageNotes {
		r.note("%v; dropped", located)
	} else if r.damage == mostDamageNotes+1 {
		r.note("more rows are damaged; all are counted, and --strict stops at the first")
	}
	const hopeless = 100_000
	if r.damage == hopeless && r.window.seen == 0 && r.kept == 0 {
		return fmt.Errorf("%w; and so on for %d rows, so check --format and --columns", r.firstFault, hopeless)
	}
	return nil
}

// eachLine passes read the words of every line that is neither blank nor a comment.
func (r *reader) eachLine(read func(words [][]byte) error) error {
	var words [][]byte
	for line, more := r.file.Line(); more; line, more = r.file.Line() {
		words = appendWords(words[:0], line)
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		if err := r.settle(r.file.Number, read(words)); err != nil {
			return err
		}
	}
	return r.file.Err()
}

func appendWords(words [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		if i > start {
			words = append(words, line[start:i])
		}
	}
	return words
}
