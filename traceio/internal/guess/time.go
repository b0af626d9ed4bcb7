package guess

import (
	"bytes"
	"math"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// A Timing is what the values of a column say of time.
type Timing uint8

// The timings, from the least use to the most.
const (
	NoTiming Timing = iota
	// Numbers could be anything.
	Numbers
	Dates
	TimesOfDay
	// Instants have both a date and a time, or are Unix times.
	Instants
)

const (
	timeWords = "time timestamp datetime date stamp epoch utc ts at when sec secs second seconds ms millis elapsed"
	// otherTimeWords are those of times that are not the moment of a fix.
	otherTimeWords = "received created inserted ingested server poll fetched loaded scheduled planned " +
		"start end eta arrival departure duration delay travel waiting zone"
)

// TimingOf says what nearly all the values of a column are.
func (s *Sample) TimingOf(index int) Timing {
	const enough = 200
	cells := s.values(index)
	cells = cells[:min(len(cells), enough)]
	for _, timing := range []Timing{Instants, TimesOfDay, Dates} {
		if nearlyAll(cells, func(cell []byte) bool { return timingOf(cell) == timing }) {
			return timing
		}
	}
	if nearlyAll(cells, number.Is) {
		return Numbers
	}
	return NoTiming
}

func timingOf(cell []byte) Timing {
	x, isNumber := number.Parse(cell, number.EitherMark)
	if isNumber {
		return timingOfNumber(x, cell)
	}
	m, isMoment := clock.ParseMoment(string(cell))
	switch {
	case !isMoment:
		return NoTiming
	case !m.HasDate:
		return TimesOfDay
	case !m.HasTime:
		return Dates
	}
	return Instants
}

func timingOfNumber(x float64, cell []byte) Timing {
	if m, isCompact := clock.YYYYMMDDHHMMSS.Moment(x, cell); isCompact {
		if m.HasTime {
			return Instants
		}
		return Dates
	}
	// Outside these years, a large number is more likely a ship's or a telephone's.
	const earliest, latest = (1996 - 1970) * clock.Year, (2050 - 1970) * clock.Year
	if at, ok := clock.Unix(x); ok && at > earliest && at < latest {
		return Instants
	}
	return Numbers
}

// IsTimeOfFix reports whether one field could be the moment of a fix, by its value and its heading.
func IsTimeOfFix(heading, cell []byte) bool {
	return timingOf(cell) == Instants && !column.HasWord(heading, otherTimeWords)
}

// TimeColumn returns the spare column that is likeliest to hold the time of each row, or [column.Missing].
func (s *Sample) TimeColumn() int {
	for _, timing := range []Timing{Instants, TimesOfDay, Numbers} {
		if index := s.ColumnOf(timing); index != column.Missing {
			return index
		}
	}
	return column.Missing
}

// ColumnOf returns the likeliest spare column with a timing, or [column.Missing].
// Plain numbers need a heading that speaks of time.
func (s *Sample) ColumnOf(timing Timing) int {
	best := column.Missing
	bestScore := 0
	for _, index := range s.spareColumns() {
		if s.Roles.Index(column.ID) == index || s.TimingOf(index) != timing {
			continue
		}
		if score := s.scoreAsTime(index, timing); score > bestScore {
			best = index
			bestScore = score
		}
	}
	return best
}

// FinerThan returns a column headed as the time that has many more different values than another, or [column.Missing].
func (s *Sample) FinerThan(coarse int) int {
	count := countDistinct(s.values(coarse))
	for _, index := range s.spareColumns() {
		isHeaded := column.FromHeadings([][]byte{s.Headings.Cell(index)}).Has(column.Time)
		if isHeaded && s.TimingOf(index) == Instants && countDistinct(s.values(index)) > 2*count {
			return index
		}
	}
	return column.Missing
}

// IsOtherTime reports whether a column is headed as some time other than that of a fix.
func (s *Sample) IsOtherTime(index int) bool { return s.headingHas(index, otherTimeWords) }

// scoreAsTime goes by the heading first, and then by the number of different values. It is 0 for no time at all.
func (s *Sample) scoreAsTime(index int, timing Timing) int {
	speaksOfTime := s.headingHas(index, timeWords)
	isOtherTime := s.IsOtherTime(index)
	cells := s.values(index)
	switch {
	case timing == Numbers && (!speaksOfTime || isOtherTime):
		return 0
	case !speaksOfTime && s.headingHas(index, labelWords) && number.Is(cells[0]):
		return 0
	}

	score := countDistinct(cells)
	if speaksOfTime {
		score += len(s.Rows)
	}
	if !isOtherTime {
		score += 2 * len(s.Rows)
	}
	return score
}

// HoldsNumbers reports whether nearly all the values of a column are plain numbers.
func (s *Sample) HoldsNumbers(index int) bool { return nearlyAll(s.values(index), number.Is) }

// CouldShareOut reports whether one column could hold the dates, and another of numbers the times of day.
func (s *Sample) CouldShareOut(timeIndex, dateIndex int) bool {
	const largestOfDay = 47_59_59
	isOfDay := func(x float64) bool { return x >= 0 && x <= largestOfDay }
	isDayNumber := func(x float64) bool {
		return x > clock.FirstSpreadsheetDay && x < clock.LastSpreadsheetDay && x == math.Trunc(x)
	}
	areDates := s.TimingOf(dateIndex) == Dates || nearlyAll(s.numbers(dateIndex, number.EitherMark), isDayNumber)
	return areDates && nearlyAll(s.numbers(timeIndex, number.EitherMark), isOfDay)
}

// RisingColumns returns the spare columns of numbers that could count time, since they seldom fall.
func (s *Sample) RisingColumns() []int {
	return slices.DeleteFunc(s.spareColumns(), func(index int) bool {
		if s.Roles.Index(column.ID) == index || s.TimingOf(index) != Numbers {
			return true
		}
		numbers := s.numbers(index, number.EitherMark)
		rises, falls := 0, 0
		for i := 1; i < len(numbers); i++ {
			if numbers[i] > numbers[i-1] {
				rises++
			} else if numbers[i] < numbers[i-1] {
				falls++
			}
		}
		return rises == 0 || rises < 2*falls
	})
}

// numbers returns the values of a column that are numbers.
func (s *Sample) numbers(index int, mark number.Mark) (numbers []float64) {
	for _, cell := range s.values(index) {
		if x, ok := number.Parse(cell, mark); ok {
			numbers = append(numbers, x)
		}
	}
	return numbers
}

func countDecimals(cell []byte) int {
	if mark := bytes.LastIndexAny(cell, ".,"); mark >= 0 {
		return len(cell) - mark - 1
	}
	return 0
}
