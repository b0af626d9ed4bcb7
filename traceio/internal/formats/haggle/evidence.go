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
		x, isNumber := number.Parse(word, number.DotMark)
		if !isNumber || x < 0 || x != float64(int64(x)) {
			return nil, false
		}
		numbers = append(numbers, x)
	}
	return numbers, len(numbers) > 0
}

// countsContacts recognises rows whose fifth number counts the contacts of their pair, from 1.
func countsContacts(head *input.Head) bool {
	rows := wholeRows(head)
	fitting, firsts := 0, 0
	seen := map[[3]float64]bool{}
	for _, row := range rows {
		if len(row) <= countWord || len(row) > fullWidth {
			continue
		}
		count := row[countWord]
		isContact := row[aWord] != row[bWord] && row[firstWord] <= row[lastWord]
		// A pair's first contact has no gap before it, and no gap is longer than the time so far.
		gapFits := len(row) < fullWidth || row[gapWord] <= row[firstWord] && (count > 1 || row[gapWord] == 0)
		key := [3]float64{row[aWord], row[bWord], count}
		if isContact && gapFits && count >= 1 && !seen[key] {
			fitting++
			if count == 1 {
				firsts++
			}
		}
		seen[key] = true
	}
	return firsts > 0 && 5*fitting >= 4*len(rows)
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
