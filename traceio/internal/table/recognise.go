package table

import (
	"bytes"
	"errors"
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
	// BareColumns are those of a table without headings, if it has that many.
	BareColumns []column.Role
}

// Recognise finds the delimiter, the headings if any, and the meaning of the columns.
func Recognise(file *input.Text, wanted Wanted) (*Table, error) {
	head := file.Head()
	lines := head.Lines
	if !head.LastIsWhole && len(lines) > 2 {
		lines = lines[:len(lines)-1]
	}

	for first := range min(len(lines), longestTitle) {
		for _, delimiter := range []byte(delimiters) {
			t := headedAt(file, lines, first, delimiter)
			if t == nil {
				continue
			}
			t.Format = wanted.FormatOf(t.Roles)
			if t.Format == "" {
				continue
			}
			if rows := t.sample(lines[t.skip:]); t.bearOutHeadings(rows) {
				return t, t.prepare(rows)
			}
		}
	}
	return recogniseBare(file, lines, wanted)
}

// headedAt returns the table whose headings start on a line, or nil if those cannot be headings.
func headedAt(file *input.Text, lines [][]byte, first int, delimiter byte) *Table {
	headings, lineCount := splitHeadings(lines[first:], delimiter)
	roles := column.FromHeadings(headings)
	tooFew := len(headings) < 2 && !roles.Has(column.Point)
	if tooFew || holdsData(headings) {
		return nil
	}
	if unmet := file.Given.Columns.Apply(roles, headings); unmet != "" {
		return nil
	}
	return &Table{
		Text:      file,
		Roles:     roles,
		Delimiter: delimiter,
		skip:      first + lineCount,
		headings:  headings,
		width:     len(headings),
	}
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

// sample splits the lines that are neither blank nor comments.
func (t *Table) sample(lines [][]byte) []row {
	var rows []row
	for _, line := range lines {
		if fields, _ := split(nil, line, t.Delimiter); !fields.isBlank() && line[0] != '#' {
			rows = append(rows, fields)
		}
	}
	return rows
}

// bearOutHeadings reports whether the rows go with the headings, which they do
// not with a title that happens to hold the right words.
func (t *Table) bearOutHeadings(rows []row) bool {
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
