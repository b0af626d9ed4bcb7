package clock_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// tenOClock is the track of one fix at 2024-05-13 10:00:00 UTC.
const tenOClock = "a: 1715594400"

func TestTimesAsProgramsWriteThem(t *testing.T) {
	for _, text := range []string{
		"2024-05-13 12:00:00 CEST",
		"2024-05-13 06:00:00 EDT",
		"2024-05-13 19:00:00 JST",
		"2024-05-13 10:00:00 +0000 UTC",
		"2024-05-13 18:00:00 +0800 CST",
		"2024-05-13 18:00:00 +0800 PST", // the Philippines', so the offset outranks the letters
		"Mon May 13 10:00:00 2024",
		"Mon May 13 12:00:00 CEST 2024",
		"13/May/2024:03:00:00 -0700",
		"[13/May/2024:10:00:00 +0000]",
		"13-MAY-24 10.00.00.000000 AM",
		"13-MAY-24 01.00.00.000000 PM +03:00",
		"2024-05-13T10:00:00Z[UTC]",
		"2024-05-13T12:00+02:00[Europe/Paris]",
		"2024-05-13T07:00:00.000-03:00[America/Argentina/Buenos_Aires]",
	} {
		t.Run(text, func(t *testing.T) {
			trace := tracetest.Read(t, table("time", text), traceio.Options{Strict: true})
			fixture.Equal(t, "time", tracetest.Times(trace), tenOClock)
			tracetest.IsSure(t, trace)
		})
	}
}

func TestANameInBracketsNeedsAnOffsetAndItsEnd(t *testing.T) {
	for _, text := range []string{"2024-05-13T12:00[Europe/Paris]", "2024-05-13T12:00+02:00[Europe/Par"} {
		_, err := tracetest.TryRead(t, table("time", "2024-05-13T09:59Z", text), traceio.Options{Strict: true})
		fixture.Fails(t, err, "stdin:3", "is not a time")
	}
}

func TestAnAbbreviationOfSeveralZonesNeedsTheFlag(t *testing.T) {
	content := table("time", "2024-05-13 18:00:00 CST")
	_, err := tracetest.TryRead(t, content, traceio.Options{})
	fixture.Fails(t, err, "CST", "--timezone")
	told := tracetest.Read(t, content, traceio.Options{Timezone: "Asia/Shanghai"})
	fixture.Equal(t, "time", tracetest.Times(told), tenOClock)
}

func TestLengthsOfTimeCountTheirDays(t *testing.T) {
	for _, content := range []string{
		table("time", "0 days 23:59:50", "1 days 00:00:10.500000"),
		table("time", "23:59:50", `"1 day, 0:00:10.500000"`),
	} {
		trace := tracetest.Read(t, content, traceio.Options{Strict: true})
		fixture.Equal(t, content, tracetest.Times(trace), "a: 86390 86410.5")
	}
}

func TestADatabaseFillsOutDatesAndTimes(t *testing.T) {
	for _, cells := range []string{
		"2024-05-13,1899-12-30 10:00:00",
		"13/05/2024,30/12/1899 10:00:00",
		"5/13/2024,12/30/1899 10:00:00 AM",
		"5/13/2024,1/0/1900 10:00",
		"2024-05-13,1900-01-01 10:00:00",
		"2024-05-13 00:00:00,10:00:00",
		"2024-05-13 00:00:00,1899-12-30 10:00:00",
	} {
		t.Run(cells, func(t *testing.T) {
			trace := tracetest.Read(t, table("date,time", cells), traceio.Options{Strict: true})
			fixture.Equal(t, "time", tracetest.Times(trace), tenOClock)
		})
	}
	alone := tracetest.Read(t, table("time", "1899-12-30 10:00:00"), traceio.Options{Strict: true})
	fixture.Equal(t, "without a date", tracetest.Times(alone), "a: 36000")
}

func TestAnOffsetInAHeading(t *testing.T) {
	for name, c := range map[string]struct{ content, zone string }{
		"east":                     {content: table("Time (UTC+8)", "2024-05-13 18:00:00")},
		"west":                     {content: table("Time (GMT-03:30)", "2024-05-13 06:30:00")},
		"beside a date":            {content: table("date,Time (UTC+8)", "2024-05-13,18:00:00")},
		"under the value's own":    {content: table("Time (UTC+8)", "2024-05-13 12:00:00+02:00")},
		"under the user's summers": {content: table("Time (UTC+1)", "2024-05-13 12:00:00"), zone: "Europe/Paris"},
	} {
		trace := tracetest.Read(t, c.content, traceio.Options{Strict: true, Timezone: c.zone})
		fixture.Equal(t, name, tracetest.Times(trace), tenOClock)
	}
}

func TestAShortYearComesLastUnlessTold(t *testing.T) {
	content := table("time", "24-05-13 10:00:00")
	assumed := tracetest.Read(t, content, traceio.Options{})
	fixture.Equal(t, "24 May 2013", tracetest.Times(assumed), "a: 1369389600")
	tracetest.Says(t, assumed.Notes, "two digits", "--date-order ymd")

	told := tracetest.Read(t, content, traceio.Options{DateOrder: "ymd"})
	fixture.Equal(t, "13 May 2024", tracetest.Times(told), tenOClock)
	tracetest.IsSure(t, told)
}

func TestYearFirstDoesNotSettleADateWithItsYearLast(t *testing.T) {
	_, err := tracetest.TryRead(t, table("time", "03/04/2015 10:00:00"), traceio.Options{DateOrder: "ymd"})
	fixture.Fails(t, err, "03/04/2015", "--date-order dmy or mdy")
}

func TestNumbersThatSkipLikeAClockAreWarnedOf(t *testing.T) {
	var asClock, asSeconds []string
	for minute := range 180 {
		asClock = append(asClock, fmt.Sprintf("%d%02d", 8+minute/60, minute%60))
		asSeconds = append(asSeconds, fmt.Sprint(800+minute))
	}
	content := table("time", asClock...)
	doubted := tracetest.Read(t, content, traceio.Options{})
	fixture.Equal(t, "end in seconds", doubted.End, 1059)
	tracetest.Says(t, doubted.Warnings, "59 to 100", "--time-form hhmm")

	told := tracetest.Read(t, content, traceio.Options{TimeForm: "hhmm"})
	fixture.Equal(t, "end at 10:59", told.End, 10*3600+59*60)
	tracetest.IsSure(t, told)
	tracetest.IsSure(t, tracetest.Read(t, table("time", asSeconds...), traceio.Options{}))
}
