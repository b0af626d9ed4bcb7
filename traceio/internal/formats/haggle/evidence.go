package haggle

import (
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// wholeRows returns the head's rows of whole numbers, or nil unless nearly all its lines are such.
func wholeRows(head *input.Head) (rows [][]float64) {
	lines := 0
	for _, words := range head.Sample().Lines {
		if len(words) == 0 {
			continue
		}
		row, ok := wholeNumbers(parted(words))
		if ok {
			rows = append(rows, row)
		}
		if len(rows) > 0 {
			lines++
		}
	}
	if 10*len(rows) < 9*(lines-1) {
		return nil
	}
	return rows
}

func wholeNumbers(words [][]byte) (numbers []float64, ok bool) {
	for _, word := range words {
		x, length := number.ScanDecimal(word)
		if length != len(word) || x < 0 || x != float64(int64(x)) {
			return nil, false
		}
		numbers = append(numbers, x)
	}
	return numbers, len(numbers) > 0
}

// countsContacts recognises rows whose fifth number counts the contacts of their pair.
func countsContacts(head *input.Head) bool {
	rows := wholeRows(head)
	counted := 0
	lastCounts := map[[2]float64]float64{}
	for _, row := range rows {
		if len(row) <= countWord || len(row) > fullWidth || row[lastWord] < row[firstWord] {
			continue
		}
		pair := [2]float64{row[aWord], row[bWord]}
		last, seen := lastCounts[pair]
		count := row[countWord]
		isFirst := count == 1 && (len(row) < fullWidth || row[countWord+1] == 0)
		isExcerpt := !seen && count > 1 && len(row) == fullWidth && row[countWord+1] > 0 && len(lastCounts) > 0
		if row[aWord] != row[bWord] && (isFirst && !seen || seen && count == last+1 || isExcerpt) {
			counted++
		}
		lastCounts[pair] = count
	}
	return counted > 0 && 5*counted >= 4*len(rows)
}

// listsSightings recognises an iMote's own file, whose times are Unix times.
func listsSightings(head *input.Head) bool {
	isNoSighting := func(row []float64) bool {
		return len(row) != ownWidth || row[0] >= clock.EarliestUnix || row[1] < clock.EarliestUnix ||
			row[2] < row[1] || row[2]-row[1] > float64(clock.Year)
	}
	rows := wholeRows(head)
	return len(rows) > 0 && !slices.ContainsFunc(rows[:max(1, len(rows)-1)], isNoSighting)
}
