package guess

import (
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// unitWords are the words by which a heading names the unit of its times.
var unitWords = []struct {
	form  clock.Form
	words string
}{
	{form: clock.Nanoseconds, words: "ns nanos nanoseconds"},
	{form: clock.Microseconds, words: "us µs micros microseconds"},
	{form: clock.Milliseconds, words: "ms millis msec milliseconds timems timestampms"},
	{form: clock.Seconds, words: "s sec secs seconds"},
	{form: clock.Minutes, words: "min mins minutes"},
	{form: clock.Hours, words: "h hr hrs hours"},
	{form: clock.HHMMSS, words: "hhmmss"},
	{form: clock.HHMM, words: "hhmm"},
}

// numericTimes are the values of a column of times that are plain numbers.
type numericTimes struct {
	*Sample
	index int
	mark  number.Mark
	cells [][]byte
	// distinct holds each value once, in order.
	distinct []float64
}

// Form says how a column writes its times as numbers. It is not sure if another form fits as well.
func (s *Sample) Form(index int, mark number.Mark) (form clock.Form, sure bool) {
	cells := s.values(index)
	if !nearlyAll(cells, number.Is) {
		return clock.BySize, true
	}
	numbers := s.numbers(index, mark)
	usual := median(numbers)
	times := numericTimes{Sample: s, index: index, mark: mark, cells: cells, distinct: slices.Compact(numbers)}
	if usual >= clock.EarliestUnix {
		return times.formOfLargeNumbers(), true
	}
	for _, unit := range unitWords {
		if s.headingHas(index, unit.words) {
			return unit.form, true
		}
	}
	if s.Roles.Has(column.Date) {
		return times.formOfDay()
	}

	switch {
	case times.allFit(clock.YYYYMMDDHHMMSS):
		return clock.YYYYMMDDHHMMSS, true
	case times.areDays(usual):
		return clock.Days, true
	case usual >= 1_00_00 && times.allFit(clock.HHMMSS) && times.skipFrom59To100():
		return clock.HHMMSS, true
	}
	return clock.BySize, true
}

// SkipLikeAClock reports whether a column of small numbers could be hours and minutes, or minutes and seconds.
func (s *Sample) SkipLikeAClock(index int, mark number.Mark) bool {
	numbers := s.numbers(index, mark)
	if len(numbers) == 0 || median(numbers) >= clock.EarliestUnix {
		return false
	}
	times := numericTimes{Sample: s, index: index, mark: mark, cells: s.values(index), distinct: slices.Compact(numbers)}
	return times.allFit(clock.HHMMSS) && times.endInManyWays()
}

// formOfLargeNumbers finds the dates that would pass for Unix times of the 1970s or the 2030s.
func (n numericTimes) formOfLargeNumbers() clock.Form {
	hasLength := func(length int) bool {
		return nearlyAll(n.cells, func(cell []byte) bool { return len(cell) == length })
	}
	switch {
	case hasLength(len("2006010215")) && n.nearlyAllFit(clock.YYYYMMDDHHMMSS):
		return clock.YYYYMMDDHHMMSS
	case hasLength(len("060102150405")) && !n.nearlyAllFit(clock.YYYYMMDDHHMMSS) && n.nearlyAllFit(clock.YYMMDDHHMMSS):
		return clock.YYMMDDHHMMSS
	}
	return clock.BySize
}

// formOfDay is for the times that go with a column of dates.
func (n numericTimes) formOfDay() (form clock.Form, sure bool) {
	const lastMinute = 24_00
	largest := n.distinct[len(n.distinct)-1]
	isPadded := func(length int) bool {
		return nearlyAll(n.cells, func(cell []byte) bool { return len(cell) == length }) &&
			slices.ContainsFunc(n.cells, func(cell []byte) bool { return cell[0] == '0' })
	}
	switch {
	case largest <= 1 && largest > 0:
		return clock.Days, true
	case largest <= float64(clock.Day) && !n.allFit(clock.HHMMSS), !n.nearlyAllFit(clock.HHMMSS):
		return clock.Seconds, true
	case largest > float64(clock.Day) || isPadded(len("150405")):
		return clock.HHMMSS, true
	case largest <= lastMinute:
		return clock.HHMM, isPadded(len("1504"))
	case n.skipFrom59To100():
		return clock.HHMMSS, true
	}
	return clock.Seconds, false
}

func (n numericTimes) fits(form clock.Form) func(cell []byte) bool {
	return func(cell []byte) bool {
		x, _ := number.Parse(cell, n.mark)
		_, ok := form.Moment(x, cell)
		return ok
	}
}

func (n numericTimes) nearlyAllFit(form clock.Form) bool { return nearlyAll(n.cells, n.fits(form)) }

func (n numericTimes) allFit(form clock.Form) bool {
	fits := n.fits(form)
	return !slices.ContainsFunc(n.cells, func(cell []byte) bool { return !fits(cell) })
}

// skipFrom59To100 reports whether the numbers, none of which ends in 60 to 99, are
// unlikely to be so by chance: they end in many ways, or they step more evenly as a clock's digits.
func (n numericTimes) skipFrom59To100() bool {
	asClock := make([]float64, len(n.distinct))
	for i, x := range n.distinct {
		m, _ := clock.HHMMSS.Moment(x, nil)
		asClock[i] = float64(m.OfDay)
	}
	return n.endInManyWays() || countUsualSteps(asClock) > max(1, countUsualSteps(n.distinct))
}

// endInManyWays reports whether the last two digits range up to the fifties, in several hundreds.
func (n numericTimes) endInManyWays() bool {
	const manyEndings, manyHundreds, fifty = 15, 3, 50
	endings, hundreds := map[float64]bool{}, map[float64]bool{}
	latest := 0.0
	for _, x := range n.distinct {
		ending := math.Floor(math.Mod(x, 100))
		endings[ending] = true
		hundreds[math.Floor(x/100)] = true
		latest = max(latest, ending)
	}
	return len(endings) >= manyEndings && len(hundreds) >= manyHundreds && latest >= fifty
}

// countUsualSteps counts the steps between rising numbers that have the commonest length.
func countUsualSteps(rising []float64) (most int) {
	counts := map[float64]int{}
	for i := 1; i < len(rising); i++ {
		step := math.Round(1000 * (rising[i] - rising[i-1]))
		counts[step]++
		most = max(most, counts[step])
	}
	return most
}

// areDays recognises a spreadsheet's day numbers, by their fractions or by the speeds that seconds would give.
func (n numericTimes) areDays(usual float64) bool {
	hasDate := usual > clock.FirstSpreadsheetDay && usual < clock.LastSpreadsheetDay
	isFraction := n.distinct[0] >= 0 && n.distinct[len(n.distinct)-1] <= 1
	const fewestDecimals = 4
	isFine := func(cell []byte) bool { return countDecimals(cell) >= fewestDecimals }
	if !hasDate && !isFraction || !slices.ContainsFunc(n.cells, isFine) {
		return false
	}
	return n.areWholeSecondsOfDays() || n.areTooFastAsSeconds()
}

// areWholeSecondsOfDays needs values with enough decimals to show a fiftieth of a second.
func (n numericTimes) areWholeSecondsOfDays() bool {
	const fewestDecimals, tolerance = 7, 0.01
	precise := slices.DeleteFunc(slices.Clone(n.cells), func(cell []byte) bool {
		return countDecimals(cell) < fewestDecimals
	})
	return nearlyAll(precise, func(cell []byte) bool {
		days, _ := number.Parse(cell, n.mark)
		seconds := days * float64(clock.Day)
		return math.Abs(seconds-math.Round(seconds)) < tolerance
	})
}

func (n numericTimes) areTooFastAsSeconds() bool {
	const fasterThanOrbit = 8000 // metres a second
	if n.PlaceOf == nil {
		return false
	}
	var speeds []float64
	lastOf := map[string]geo.Waypoint{}
	for _, row := range n.Rows {
		t, isTimed := number.Parse(row.Cell(n.index), n.mark)
		place, isPlaced := n.PlaceOf(row)
		if !isTimed || !isPlaced {
			continue
		}
		node := string(row.Cell(n.Roles.Index(column.ID)))
		now := geo.Waypoint{T: geo.Seconds(t), Point: place}
		if last, seen := lastOf[node]; seen && last.T != now.T && last.Point != place {
			speeds = append(speeds, float64(last.Distance(place))/math.Abs(float64(now.T-last.T)))
		}
		lastOf[node] = now
	}
	return median(speeds) > fasterThanOrbit
}
