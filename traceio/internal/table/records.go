package table

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// A Field is a value with its name. That of a nested one is its path, as in position.latitude.
type Field struct {
	Name  string
	Value []byte
}

// Records are the rows of a format that names each value, or holds other things beside its rows.
type Records struct {
	// Each puts every record into the sink, in order. It returns at once any error that the sink gives it.
	Each func(*Sink) error
	// PlaceID is set for records that are fixed places unless their times make tracks.
	// It is the field that then names the node.
	PlaceID string
}

// A Sink takes the records of a format, as the table's reader comes to need them.
type Sink struct {
	rows  *recordRows
	yield func(record) bool
}

// errStopped ends a format's reading when the table's has ended.
var errStopped = errors.New("the table has been closed")

// Add passes on a record, with its line or its number from 1. The fields may be changed afterwards.
func (s *Sink) Add(line int, fields []Field) error {
	if !s.yield(record{line: line, fields: fields}) {
		return errStopped
	}
	return nil
}

// Wants reports whether a field is of use. All are, until the first records have been looked at.
func (s *Sink) Wants(name string) bool {
	index, known := s.rows.columns[name]
	return s.rows.wanted == nil || known && s.rows.wanted(index)
}

type record struct {
	line   int
	fields []Field
}

// recordRows is records as rows, with a column for each name that the first of them have.
type recordRows struct {
	source  input.Source
	pull    func() (record, bool)
	failure error

	columns  map[string]int
	headings row
	// wanted is nil until the columns are settled.
	wanted func(index int) bool
	// first holds the rows that were read ahead, and have yet to be passed on.
	first   []heldRow
	isWhole bool
	row     row
}

// OfRecords finds the meaning of the records' fields, and calls read with the table, unless there is no record.
func OfRecords(source input.Source, records Records, wanted Wanted, read func(*Table) error) error {
	rows := &recordRows{source: source, columns: map[string]int{}}
	next, stop := iter.Pull(func(yield func(record) bool) {
		rows.failure = records.Each(&Sink{rows: rows, yield: yield})
	})
	defer stop()
	rows.pull = next
	if err := rows.readAhead(); err != nil || len(rows.first) == 0 {
		return err
	}

	t := &Table{
		Source:        source,
		headings:      rows.headings,
		headingLine:   rows.first[0].line,
		width:         len(rows.headings),
		rows:          rows,
		NullsAreUsual: true,
		placeID:       records.PlaceID,
	}
	if err := t.prepareRecords(wanted); err != nil {
		return err
	}
	rows.wanted = t.isNeeded
	return read(t)
}

func (t *Table) prepareRecords(wanted Wanted) error {
	if hasNoNames := string(t.headings.Cell(0)) == PositionalName(0); hasNoNames {
		t.headings = nil
		return t.prepareBare(wanted)
	}

	t.Roles = rolesOfFields(t.headingsOfPlacedRows())
	if unmet := t.Given.Columns.Apply(t.Roles, t.headings); unmet != "" {
		return fmt.Errorf("%s:%d: --columns %s names none of the fields, which are %s",
			t.Name, t.headingLine, unmet, t.listHeadings())
	}
	if err := t.prepare(wanted); err != nil {
		return err
	}
	if t.standsByDefault() && !t.Roles.Has(column.Time) {
		t.HasNoTimes = true
		if !t.isChosen(column.ID) {
			t.Roles[column.ID] = t.Headed(t.placeID)
		}
	}
	return nil
}

// OuterPrefix opens the name of a field that a record takes from something around it, such as its poll.
const OuterPrefix = "outer."

func isOuter(heading []byte) bool { return bytes.HasPrefix(heading, []byte(OuterPrefix)) }

// rolesOfFields lets a record's own time and place outrank those around it.
func rolesOfFields(headings row) column.Roles {
	own := slices.Clone(headings)
	for i, heading := range own {
		if isOuter(heading) {
			own[i] = nil
		}
	}
	roles := column.FromHeadings(headings)
	for role, index := range column.FromHeadings(own) {
		if role != column.ID || !roles.Has(column.ID) {
			roles[role] = index
		}
	}
	return roles
}

// headingsOfPlacedRows blanks out the names that only records without a place have, such as a feed's heartbeats.
func (t *Table) headingsOfPlacedRows() row {
	roles := rolesOfFields(t.headings)
	placeIndex := max(roles.Index(column.Lat), roles.Index(column.X))
	rows, _ := t.rows.sample(largeSample)
	headings := make(row, len(t.headings))
	for _, r := range rows {
		if len(r.Cell(placeIndex)) == 0 {
			continue
		}
		for i, cell := range r {
			if len(cell) > 0 {
				headings[i] = t.headings[i]
			}
		}
	}
	if isBlank(headings) {
		return t.headings
	}
	return headings
}

// standsByDefault reports whether the rows are fixed places unless their times make tracks.
func (t *Table) standsByDefault() bool { return t.placeID != "" }

// isNeeded reports whether a column has a role, or has been asked for by its heading.
func (t *Table) isNeeded(index int) bool {
	return t.Roles.Uses(index) || slices.Contains(t.askedFor, index)
}

// PositionalName returns the name for a field, by its index, of a record that has no names.
func PositionalName(index int) string { return strconv.Itoa(index + 1) }

// readAhead holds the first records, and makes a column of every name in them.
func (r *recordRows) readAhead() error {
	const mostBytes, bytesOfCell = 32 << 20, 24
	for size := 0; len(r.first) < largeSample && size < mostBytes; {
		next, more := r.pull()
		if !more {
			r.isWhole = true
			return r.failure
		}
		for _, field := range next.fields {
			r.addColumn(field.Name)
			size += len(field.Value)
		}
		size += bytesOfCell * len(r.headings)
		r.first = append(r.first, heldRow{line: next.line, cells: cloneRow(r.rowOf(next))})
	}
	return nil
}

func (r *recordRows) addColumn(name string) {
	if _, known := r.columns[name]; !known && len(r.headings) < column.MostColumns {
		r.columns[name] = len(r.headings)
		r.headings = append(r.headings, []byte(name))
	}
}

// rowOf puts each field in its column. Of two with one name, the first that has a value stays.
func (r *recordRows) rowOf(next record) row {
	r.row = append(r.row[:0], make(row, len(r.headings))...)
	for _, field := range next.fields {
		if index, known := r.columns[field.Name]; known && len(r.row[index]) == 0 {
			r.row[index] = field.Value
		}
	}
	return r.row
}

func (r *recordRows) sample(count int) (rows []row, isWhole bool) {
	for _, held := range r.first[:min(count, len(r.first))] {
		rows = append(rows, held.cells)
	}
	return rows, r.isWhole && len(rows) == len(r.first)
}

func (r *recordRows) next() (line int, cells row, more bool, fault error) {
	if len(r.first) > 0 {
		held := r.first[0]
		r.first = r.first[1:]
		laterColumns := make(row, len(r.headings)-len(held.cells))
		return held.line, append(held.cells, laterColumns...), true, nil
	}
	next, more := r.pull()
	if !more {
		return 0, nil, false, nil
	}
	return next.line, r.rowOf(next), true, nil
}

func (r *recordRows) err() error { return r.failure }

func (r *recordRows) settle(line int, err error) error { return r.source.Settle(line, err) }
