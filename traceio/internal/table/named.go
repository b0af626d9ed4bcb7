package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// EachRecord reads a table whose headings a standard lays down. It passes read
// the cells of each row under the wanted headings, in their order, and settles
// the result. A heading that ends in "?" may be missing. An empty file has no rows.
func EachRecord(file *input.Text, wanted []string, read func(cells [][]byte) error) error {
	if isBlank(file.Head().Lines) {
		return nil
	}
	t, indices := withHeadings(file, wanted)
	if t == nil {
		needed := slices.DeleteFunc(slices.Clone(wanted), isOptional)
		return fmt.Errorf("%s:1: the headings must include %s; add what is missing",
			file.Name, strings.Join(needed, ", "))
	}

	cells := make([][]byte, len(indices))
	return t.EachRow(func() error {
		for i, index := range indices {
			cells[i] = t.Cell(index)
		}
		return read(cells)
	})
}

func isOptional(heading string) bool { return strings.HasSuffix(heading, "?") }

// withHeadings returns the table that has the wanted headings, and the column of each, or nil.
func withHeadings(file *input.Text, wanted []string) (*Table, []int) {
	lines := file.Head().Lines
	for i, line := range lines[:min(len(lines), longestTitle)] {
		for _, delimiter := range []byte(",;\t") {
			headings, _ := split(nil, line, delimiter)
			if indices, found := indicesOf(wanted, headings); found {
				rows := &delimited{file: file, delimiter: delimiter, skip: i + 1, headings: headings, width: len(headings)}
				return newTextTable(rows), indices
			}
		}
	}
	return nil, nil
}

func indicesOf(wanted []string, headings row) (indices []int, found bool) {
	for _, name := range wanted {
		plain := column.PlainHeading([]byte(name))
		index := slices.IndexFunc(headings, func(heading []byte) bool { return column.PlainHeading(heading) == plain })
		if index == column.Missing && !isOptional(name) {
			return nil, false
		}
		indices = append(indices, index)
	}
	return indices, true
}
