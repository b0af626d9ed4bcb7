package bonnmotion

import (
	"bytes"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// widestTable is the most columns that a table of fixes is thought to have.
const widestTable = 30

// hasLinesOfWaypoints tells lines of "t x y t x y …" from a table with a row for each fix.
func hasLinesOfWaypoints(head *input.Head) bool {
	rows := head.Sample().Rows
	sound, width := 0, 0
	sameStart := true
	sameWidth := true
	for i, words := range rows {
		sameStart = sameStart && bytes.Equal(words[0], rows[0][0])
		if isCutShort := i == len(rows)-1 && !head.LastIsWhole; isCutShort {
			wholeWaypoints := (len(words) - 1) / width2D
			words = words[:wholeWaypoints*width2D]
		}
		if !areWaypoints(words) {
			continue
		}
		sound++
		sameWidth = sameWidth && (width == 0 || len(words) == width)
		width = len(words)
	}
	if mostlySound := sound > 0 && 2*sound >= len(rows); !mostlySound {
		return false
	}

	// Lines of one length are a table, unless they are too long for one, or all start at time 0.
	if !sameWidth || width > widestTable {
		return true
	}
	start, _ := number.Parse(rows[0][0], number.EitherMark)
	return sameStart && start == 0 && !secondColumnRises(rows)
}

// areWaypoints reports whether a line is whole waypoints, whose times never go back.
func areWaypoints(words [][]byte) bool {
	if len(words) == 0 || len(words)%width2D != 0 || !number.All(words) {
		return false
	}
	last, _ := number.Parse(words[0], number.EitherMark)
	for i := width2D; i < len(words); i += width2D {
		t, _ := number.Parse(words[i], number.EitherMark)
		if t < last {
			return false
		}
		last = t
	}
	return true
}

// secondColumnRises recognises the times of node 0, or the nodes at time 0, in a table.
func secondColumnRises(rows [][][]byte) bool {
	const fewestRows = 12
	if len(rows) < fewestRows {
		return false
	}
	last, _ := number.Parse(rows[0][1], number.EitherMark)
	for _, words := range rows[1:] {
		if len(words) < width2D {
			break
		}
		x, _ := number.Parse(words[1], number.EitherMark)
		if x <= last {
			return false
		}
		last = x
	}
	return true
}

// A proof holds the whole of a file to what its first lines showed.
type proof struct {
	lines, unsound int
	firstStart     string
	firstWidth     int
	widthsDiffer   bool
}

// takes reports whether the file may still be BonnMotion's, after another line.
func (p *proof) takes(words [][]byte) bool {
	const fewUnsound = 2
	if p.lines == 0 {
		p.firstStart = string(words[0])
		p.firstWidth = len(words)
	}
	p.lines++
	if len(words)%width2D != 0 {
		p.unsound++
		return p.unsound <= max(fewUnsound, p.lines/4)
	}
	p.widthsDiffer = p.widthsDiffer || len(words) != p.firstWidth
	isTableRow := !p.widthsDiffer && p.lines > 2 && len(words) <= widestTable && string(words[0]) != p.firstStart
	return !isTableRow
}
