package guess

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/column"
)

// A TimedRow is a row of a sample with its time, as the row alone gives it.
type TimedRow struct {
	Row
	At      geo.Seconds
	IsOfDay bool
}

// Timed returns the rows whose times can be read. The reader's clock should be a scratch one.
func (s *Sample) Timed(times clock.Reader, index int) (rows []TimedRow) {
	read := func(row Row) (geo.Seconds, bool, error) {
		return times.Try(row.Cell(index), row.Cell(s.Roles.Index(column.Date)))
	}
	for _, row := range s.Rows {
		_, _, err := read(row)
		isSettled := times.Clock.KnowsDateOrder() || !times.Clock.NeededDateOrder()
		if err == nil && isSettled {
			break
		}
	}
	times.Clock.DefaultToDayFirst() // either order will do, if no row has settled it

	for _, row := range s.Rows {
		if at, isOfDay, err := read(row); err == nil {
			rows = append(rows, TimedRow{Row: row, At: at, IsOfDay: isOfDay})
		}
	}
	return rows
}

// AreOfOneMoment reports whether the middle half of some rows' times lie within an hour, as in one poll of a feed.
func AreOfOneMoment(rows []TimedRow) bool {
	times := sortedTimes(rows)
	return len(times) > 0 && times[len(times)*3/4]-times[len(times)/4] <= clock.Hour
}

func sortedTimes(rows []TimedRow) []geo.Seconds {
	times := make([]geo.Seconds, len(rows))
	for i, row := range rows {
		times[i] = row.At
	}
	slices.Sort(times)
	return times
}

// OverDays returns the rows with each node's times of day counted on from its first day.
func (s *Sample) OverDays(rows []TimedRow) []TimedRow {
	if len(rows) == 0 || !rows[0].IsOfDay || !s.Roles.Has(column.ID) || s.Order(rows).Direction != clock.Rising {
		return rows
	}
	counted := slices.Clone(rows)
	lastOf := map[string]geo.Seconds{}
	for i := range counted {
		node := string(counted[i].Cell(s.Roles[column.ID]))
		for counted[i].At <= lastOf[node]+clock.LongestNight-clock.Day {
			counted[i].At += clock.Day
		}
		lastOf[node] = counted[i].At
	}
	return counted
}

// A trend counts the steps in time from row to row.
type trend struct {
	forward, back, overMidnight int
	// These count the steps of over an hour between times of day, apart from those over midnight.
	farForward, farBack int
}

func (t *trend) add(from, to TimedRow) {
	step := to.At - from.At
	crossesMidnight := to.IsOfDay && max(step, -step) >= clock.Day-clock.LongestNight
	mayEndSummerTime := step >= -clock.Hour && step < -clock.Hour/2
	switch {
	case crossesMidnight:
		t.overMidnight++
	case step > 0:
		t.forward++
	case step < 0 && !mayEndSummerTime:
		t.back++
	}
	if to.IsOfDay && !crossesMidnight && step > clock.Hour {
		t.farForward++
	}
	if to.IsOfDay && !crossesMidnight && step < -clock.Hour {
		t.farBack++
	}
}

// direction forgives a few rows that are out of order, but no time of day that is hours out.
func (t *trend) direction() clock.Direction {
	const oddsAgainst = 4
	switch {
	case t.forward >= oddsAgainst*t.back && t.farBack == 0:
		return clock.Rising
	case t.back >= oddsAgainst*t.forward && t.back > 0 && t.farForward == 0:
		return clock.Falling
	}
	return clock.Shuffled
}

// NodeNamer returns a function that says whose a row is: a node's, or a pair's. Its result is valid until its next call.
func NodeNamer(roles column.Roles) func(Row) []byte {
	if id := roles.Index(column.ID); !roles.Has(column.A, column.B) || roles.HasPlace() {
		return func(row Row) []byte { return row.Cell(id) }
	}
	a, b := roles[column.A], roles[column.B]
	var pair []byte
	return func(row Row) []byte {
		pair = append(pair[:0], row.Cell(a)...)
		pair = append(pair, 0)
		pair = append(pair, row.Cell(b)...)
		return pair
	}
}

// Order says how the rows follow one another in time.
func (s *Sample) Order(rows []TimedRow) clock.Order {
	var ofNodes, ofFile trend
	takeTurns := false
	lastOf := map[string]int{}
	nodeOf := NodeNamer(s.Roles)
	for i, row := range rows {
		node := string(nodeOf(row.Row))
		if last, seen := lastOf[node]; seen {
			ofNodes.add(rows[last], row)
			takeTurns = takeTurns || last < i-1
		}
		if i > 0 {
			ofFile.add(rows[i-1], row)
		}
		lastOf[node] = i
	}

	order := clock.Order{Direction: ofNodes.direction()}
	order.ByTime = takeTurns && ofFile.direction() == order.Direction
	if len(rows) == 0 || !rows[0].IsOfDay {
		return order
	}

	middle, length, spansMidnight := longestLull(rows)
	isOneNight := length >= 18*clock.Hour && (s.IsWhole || order.Direction == clock.Shuffled)
	nodesCrossMidnight := ofNodes.overMidnight > 0 && order.Direction != clock.Shuffled
	switch {
	case spansMidnight && isOneNight:
		return clock.Order{Direction: clock.Shuffled, DayStart: middle}
	case spansMidnight && nodesCrossMidnight:
		order.DayStart = middle
	}
	return order
}

// longestLull finds the longest stretch between times of day, and whether the times go on through midnight.
func longestLull(rows []TimedRow) (middle, length geo.Seconds, spansMidnight bool) {
	times := sortedTimes(rows)
	for i := 1; i < len(times); i++ {
		if lull := times[i] - times[i-1]; lull > length {
			length = lull
			middle = times[i] - lull/2
		}
	}
	overMidnight := times[0] + clock.Day - times[len(times)-1]
	return middle, length, overMidnight >= 0 && overMidnight <= clock.Hour && length > clock.Hour
}
