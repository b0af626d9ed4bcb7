package text

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Table is rows of text under a row of headings.
type Table struct {
	Rows [][]string
	// Left is the number of columns, from the first, that are not figures.
	Left int
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// widths returns the length of the longest cell of each column.
func (t *Table) widths() []int {
	var widths []int
	for _, row := range t.Rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(Printable(cell)))
		}
	}
	return widths
}

// String lays the table out for a terminal.
func (t *Table) String() string {
	widths := t.widths()
	var out strings.Builder
	for _, row := range t.Rows {
		line := ""
		for i, cell := range row {
			width := widths[i]
			if i < t.Left {
				width = -width // pads on the right
			}
			line += fmt.Sprintf("%*s  ", width, Printable(cell))
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

// Markdown lays the table out for a page of the manual.
func (t *Table) Markdown() string {
	var out strings.Builder
	for i, row := range t.Rows {
		for _, cell := range row {
			out.WriteString("| " + strings.ReplaceAll(Printable(cell), "|", `\|`) + " ")
		}
		out.WriteString("|\n")
		if i == 0 {
			out.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	return out.String()
}

// CSV lays the table out for a spreadsheet.
func (t *Table) CSV() string {
	var out strings.Builder
	for _, row := range t.Rows {
		for i, cell := range row {
			if i > 0 {
				out.WriteByte(',')
			}
			out.WriteString(Cell(cell))
		}
		out.WriteByte('\n')
	}
	return out.String()
}

// Count writes a number with commas between its thousands.
func Count[T int | int64](n T) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Counted writes a number of things, given the name of one.
func Counted(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "x"):
		return Count(n) + " " + noun + "es"
	}
	return Count(n) + " " + noun + "s"
}

// Tally writes counts by reason, the largest first.
func Tally[T int | int64](counts map[string]T) string {
	if len(counts) == 0 {
		return "nothing"
	}
	largestFirst := func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	}
	var parts []string
	for _, reason := range slices.SortedFunc(maps.Keys(counts), largestFirst) {
		parts = append(parts, Count(counts[reason])+" "+reason)
	}
	return strings.Join(parts, ", ")
}
