package table

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

const (
	// delimiters are tried in this order.
	delimiters   = "\t;,|" + string(anySpace)
	longestTitle = 30 // lines
)

// ErrNoTable means that a file has neither headings nor rows of values.
var ErrNoTable = errors.New("the file is not a table")

// Wanted says which tables are of use.
type Wanted struct {
	// FormatOf returns the name of the format that has these columns, or "".
	FormatOf func(column.Roles) string
	// BareColumns are the first of a table whose headings are missing or unknown.
	BareColumns []column.Role
}

// Recognise finds the delimiter, the headings if any, and the meaning of the columns.
func Recognise(file *input.Text, wanted Wanted) (*Table, error) {
	t, incomplete := findHeadings(file, wanted)
	if t != nil {
		return t, t.prepare(wanted)
	}

	t, err := recogniseBare(file, wanted)
	if err != nil && incomplete != nil {
		return nil, incomplete.whatIsMissing()
	}
	return t, err
}

// findHeadings returns the table whose headings fit a format. Failing that, it
// returns the one with the most headings that are known, if any has two.
func findHeadings(file *input.Text, wanted Wanted) (whole, incomplete *Table) {
	lines := file.Head().Lines
	for first := range min(len(lines), longestTitle) {
		for _, delimiter := range []byte(delimiters) {
			t := headedAt(file, first, delimiter)
			if t == nil {
				continue
			}
			fits := t.couldFit(wanted)
			isBest := len(t.Roles) >= 2 && (incomplete == nil || len(t.Roles) > len(incomplete.Roles))
			if !fits && !isBest || !t.bearsOutHeadings() {
				continue
			}
			if fits {
				return t, nil
			}
			incomplete = t
		}
	}
	return nil, incomplete
}

// couldFit reports whether the columns fit a format, or would with the column of times that the values show.
func (t *Table) couldFit(wanted Wanted) bool {
	if wanted.FormatOf(t.Roles) != "" {
		return true
	}
	if len(t.Roles) < 2 || t.Roles.Has(column.Time) {
		return false
	}
	withTime := maps.Clone(t.Roles)
	withTime[column.Time] = t.sample(smallSample).TimeColumn()
	return withTime[column.Time] != column.Missing && wanted.FormatOf(withTime) != ""
}

// headedAt returns the table whose headings start on a line, or nil if those cannot be headings.
func headedAt(file *input.Text, first int, delimiter byte) *Table {
	headings, lineCount := splitHeadings(file.Head().Lines[first:], delimiter)
	roles := column.FromHeadings(headings)
	tooFew := len(headings) < 2 && !roles.Has(column.Point)
	if tooFew || holdsData(headings) {
		return nil
	}
	if unmet := file.Given.Columns.Apply(roles, headings); unmet != "" {
		return nil
	}
	rows := &delimited{file: file, delimiter: delimiter, skip: first + lineCount, headings: headings, width: len(headings)}
	t := newTextTable(rows)
	t.Roles = roles
	return t
}

// splitHeadings splits the first line, with those that a quoted heading runs on to, and counts them.
func splitHeadings(lines [][]byte, delimiter byte) (headings row, lineCount int) {
	const mostLines = 8
	for count := 1; count <= min(len(lines), mostLines); count++ {
		joined := bytes.Join(lines[:count], []byte(" "))
		uncommented := bytes.TrimLeft(joined, "# ")
		if headings, closed := split(nil, uncommented, delimiter); closed {
			return headings, count
		}
	}
	return nil, 1
}

// holdsData tells a row from a title or headings.
func holdsData(fields row) bool {
	values := 0
	for _, field := range fields {
		_, isTime := clock.ParseMoment(string(field))
		_, isPoint := parseWKT(field)
		if number.Is(field) || isTime || isPoint {
			values++
		}
	}
	return values >= 2
}

// bearsOutHeadings reports whether the rows go with the headings, which they do
// not with a title that happens to hold the right words.
func (t *Table) bearsOutHeadings() bool {
	rows, _ := t.rows.sample(smallSample)
	if len(rows) == 0 {
		return true
	}
	nextHasHeadings := len(column.FromHeadings(rows[0])) >= max(2, len(t.Roles))
	if nextHasHeadings && !slices.EqualFunc(rows[0], t.headings, bytes.Equal) {
		return false
	}
	lastNeeded := slices.Max(slices.Collect(maps.Values(t.Roles)))
	return slices.ContainsFunc(rows, func(r row) bool { return len(r) > lastNeeded && len(r) <= 2*t.width })
}

// whatIsMissing returns the error of a table whose headings fit no format.
func (t *Table) whatIsMissing() error {
	const widestRecord = 200
	if rows, _ := t.rows.sample(2); len(rows) == 1 && t.Delimiter == 0 && t.width > widestRecord {
		return fmt.Errorf("%s:%d: the file is one record with very many fields; "+
			`save it with a record for each row, as pandas does with orient="records"`, t.Name, t.headingLine)
	}
	what, example := t.Roles.Lack()
	return fmt.Errorf("%s:%d: no column was found for %s among %s; add one, or name it as in --columns %s",
		t.Name, t.headingLine, what, t.listHeadings(), example)
}

func (t *Table) listHeadings() string {
	return fmt.Sprintf("%.400q", bytes.Join(t.headings, []byte(", ")))
}
