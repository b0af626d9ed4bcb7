package report

import (
	"fmt"

	"github.com/ndnroam/ndnroam/internal/text"
)

// Tables, lists and texts are cut to these sizes, which keeps a page under 10 MB.
const (
	mostRows     = 120
	mostColumns  = 16
	longestCell  = 120
	longestLabel = 70
)

// clip makes text printable, and keeps at most so many characters of it.
func clip(most int, s string) string { return fmt.Sprintf("%.*s", most, text.Printable(s)) }

func shortLabel(label string) string { return clip(longestLabel, label) }

// atMost keeps the first so many items.
func atMost[T any](most int, items []T) []T { return items[:min(len(items), most)] }

func clipList(list []string) []string { return atMost(mostRows, list) }

func clipTable(t *text.Table) [][]string {
	var rows [][]string
	for _, row := range atMost(mostRows, t.Rows) {
		var cells []string
		for _, cell := range atMost(mostColumns, row) {
			cells = append(cells, clip(longestCell, cell))
		}
		rows = append(rows, cells)
	}
	return rows
}

func isCutShort(t *text.Table) bool { return len(t.Rows) > mostRows || len(t.Rows[0]) > mostColumns }
