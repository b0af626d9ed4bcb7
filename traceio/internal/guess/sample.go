// Package guess finds what the first rows of a table show, where its headings do
// not say: which columns hold the time and the node, and how the times are written.
package guess

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
)

// A Row is the cells of one row.
type Row [][]byte

// Cell returns a column of the row. It is empty if the column is missing or the row is short.
func (r Row) Cell(index int) []byte {
	if index <= column.Missing || index >= len(r) {
		return nil
	}
	return r[index]
}

// A Sample is the first rows of a table, with what is known of its columns.
type Sample struct {
	// Headings is nil for a table without.
	Headings Row
	Width    int
	Rows     []Row
	// IsWhole is set if the table has no other rows.
	IsWhole bool

	Roles column.Roles
	// PlaceOf returns a row's place in metres. It is nil for a table without places.
	PlaceOf func(Row) (place geo.Point, ok bool)
}

// KeepPlacedRows leaves out rows of units, totals and the like, unless there are no others.
func (s *Sample) KeepPlacedRows() {
	placed := slices.DeleteFunc(slices.Clone(s.Rows), func(row Row) bool {
		_, ok := s.PlaceOf(row)
		return !ok
	})
	if len(placed) > 0 {
		s.Rows = placed
	}
}

// values returns the cells of a column that are not empty.
func (s *Sample) values(index int) (cells [][]byte) {
	for _, row := range s.Rows {
		if cell := row.Cell(index); len(cell) > 0 {
			cells = append(cells, cell)
		}
	}
	return cells
}

// spareColumns returns those that give neither the time nor the place.
func (s *Sample) spareColumns() (indices []int) {
	const mostLookedAt = 200
	taken := []column.Role{
		column.Time, column.Date, column.Lat, column.Lon, column.X, column.Y, column.Z,
		column.Point, column.LatLon, column.Stretch,
	}
	for index := range min(s.Width, mostLookedAt) {
		isTaken := func(role column.Role) bool { return s.Roles.Index(role) == index }
		if !slices.ContainsFunc(taken, isTaken) {
			indices = append(indices, index)
		}
	}
	return indices
}

func (s *Sample) headingHas(index int, words string) bool {
	return column.HasWord(s.Headings.Cell(index), words)
}

// nearlyAll reports whether there are items, and nine in ten pass a test, or all but one of a few.
func nearlyAll[T any](items []T, passes func(T) bool) bool {
	const fewest = 3
	allowed := len(items) / 10
	if len(items) >= fewest {
		allowed = max(1, allowed)
	}
	failures := 0
	for _, item := range items {
		if passes(item) {
			continue
		}
		failures++
		if failures > allowed {
			return false
		}
	}
	return len(items) > 0
}

func countDistinct(cells [][]byte) int {
	seen := map[string]bool{}
	for _, cell := range cells {
		seen[string(cell)] = true
	}
	return len(seen)
}

// median puts the numbers in order, and returns the middle one, or 0 if there is none.
func median[T ~float64](numbers []T) T {
	if len(numbers) == 0 {
		return 0
	}
	slices.Sort(numbers)
	return numbers[len(numbers)/2]
}
