package clock_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// table returns a node that goes north at about 1 m/s, with a row for each of some cells.
func table(headings string, times ...string) string {
	rows := "id," + headings + ",lat,lon\n"
	for i, cells := range times {
		rows += fmt.Sprintf("a,%s,%.4f,7\n", cells, 45+0.0002*float64(i))
	}
	return rows
}

func TestFormsOfTime(t *testing.T) {
	const may13 = "a: 1715594450 1715594470 1715594490" // from 10:00:50 UTC
	for name, c := range map[string]struct{ content, want string }{
		"digits beside a date":  {content: table("date,time", "20240513,100050", "20240513,100110", "20240513,100130"), want: may13},
		"seconds beside a date": {content: table("date,time", "2024-05-13,36050", "2024-05-13,36070", "2024-05-13,36090"), want: may13},
		"digits without their zeros": {
			content: table("date,time", "2024-05-13,93050", "2024-05-13,93110", "2024-05-13,93130"),
			want:    "a: 1715592650 1715592670 1715592690",
		},
		"digits as pandas saves them": {
			content: table("date,time", "20240513.0,100050.0", "20240513.0,100110.0", "20240513.0,100130.0"),
			want:    may13,
		},
		"digits alone":                  {content: table("time", "100050", "100110", "100130"), want: "a: 36050 36070 36090"},
		"plain seconds":                 {content: table("time", "100010", "100030", "100050"), want: "a: 100010 100030 100050"},
		"to the minute":                 {content: table("time", "202405131000", "202405131001"), want: "a: 1715594400 1715594460"},
		"to the hour":                   {content: table("time", "2024051310"), want: "a: 1715594400"},
		"a short year":                  {content: table("time", "240513100050", "240513100110", "240513100130"), want: may13},
		"to the millisecond":            {content: table("time", "20240513100050000", "20240513100110000", "20240513100130000"), want: may13},
		"a spreadsheet's days":          {content: table("time", "45425.4172453704", "45425.4174768519", "45425.4177083333"), want: may13},
		"a spreadsheet's days, rounded": {content: table("time", "45425.4375", "45425.4380"), want: "a: 1715596200 1715596243"},
		"a spreadsheet's day and its share": {
			content: table("date,time", "45425,0.4172453704", "45425,0.4174768519", "45425,0.4177083333"),
			want:    may13,
		},
		"seconds with fractions": {content: table("time", "45425.1234", "45435.1234"), want: "a: 45425.1234 45435.1234"},
		"a unit in the heading":  {content: table("time (ms)", "0", "20000"), want: "a: 0 20"},
		"minutes in the heading": {content: table("time_min", "1", "2.5"), want: "a: 60 150"},
		"an unknown heading of dates": {
			content: table("tag,time", "13.05.2024,10:00:50", "13.05.2024,10:01:10", "13.05.2024,10:01:30"),
			want:    may13,
		},
		"an unknown heading of times": {
			content: table("date,hora", "2024-05-13,10:00:50", "2024-05-13,10:01:10", "2024-05-13,10:01:30"),
			want:    may13,
		},
	} {
		t.Run(name, func(t *testing.T) {
			trace := tracetest.Read(t, c.content, traceio.Options{Strict: true})
			fixture.Equal(t, "times", tracetest.Times(trace), c.want)
			tracetest.IsSure(t, trace)
		})
	}
}

func TestAFormInDoubtNeedsTheFlag(t *testing.T) {
	content := table("date,time", "2024-05-13,1000", "2024-05-13,1005")
	_, err := tracetest.TryRead(t, content, traceio.Options{})
	fixture.Fails(t, err, "stdin:1", `"1000"`, "--time-form")
	for form, want := range map[string]string{"hhmm": "a: 1715594400 1715594700", "seconds": "a: 1715559400 1715559405"} {
		fixture.Equal(t, form, tracetest.Times(tracetest.Read(t, content, traceio.Options{TimeForm: form})), want)
	}
}

func TestAHeadingInUTCOutranksTheZone(t *testing.T) {
	trace := tracetest.Read(t, table("time_utc", "2024-05-13 10:00:00"), traceio.Options{Timezone: "Asia/Tokyo"})
	fixture.Equal(t, "time", tracetest.Times(trace), "a: 1715594400")
}

func TestMidnightInAnyOrderOfRows(t *testing.T) {
	rows := []string{"a,23:59:30,0,0", "b,23:59:40,900,0", "a,23:59:50,20,0", "c,00:00:05,500,0", "a,00:00:10,40,0", "b,00:00:20,940,0"}
	for seed := range uint64(20) {
		trace := tracetest.Read(t, "id,time,x,y\n"+strings.Join(rows, "\n"), traceio.Options{})
		fixture.Equal(t, fmt.Sprint(rows), tracetest.Times(trace), "a: 86370 86390 86410; b: 86380 86420; c: 86405")
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	}
}

// ofDay writes a count of seconds as a clock would show it.
func ofDay(seconds int) string { return time.Unix(int64(seconds), 0).UTC().Format(time.TimeOnly) }

func TestDaysOfTimesWithoutDates(t *testing.T) {
	const step = 300
	isMistimed := func(w geo.Waypoint) bool { return float64(w.T) != w.X }
	for name, c := range map[string]struct {
		from, until int
		byTime      bool
	}{
		"three days, by time":    {from: 6 * 3600, until: 78 * 3600, byTime: true},
		"three days, by node":    {from: 6 * 3600, until: 78 * 3600},
		"one whole day, by node": {from: 0, until: 86400 - step},
	} {
		var rows []string
		for _, node := range []string{"a", "b"} {
			for at := c.from; at <= c.until; at += step {
				rows = append(rows, fmt.Sprintf("%07d,%s,%s,%d,500\n", at, node, ofDay(at), at))
			}
		}
		if c.byTime {
			slices.Sort(rows)
		}
		trace := tracetest.Read(t, "note,id,time,x,y\n"+strings.Join(rows, ""), traceio.Options{})
		fixture.Equal(t, name+": nodes", tracetest.IDs(trace) == "a b", true)
		for _, track := range trace.Tracks[:2] {
			fixture.Equal(t, name+": paths", len(track.Paths), 1)
			fixture.Equal(t, name+": a time is wrong", slices.ContainsFunc(track.Paths[0], isMistimed), false)
		}
	}
}

func TestMidnightIsPassedOnlyOverAShortGap(t *testing.T) {
	for next, want := range map[string]string{
		"01:59:00": "a: 82740 82800 | 93540",
		"02:00:00": "a: 82740 82800 | 93600",
		"02:01:00": "a: 7260 | 82740 82800",
	} {
		trace := tracetest.Read(t, table("time", "22:59:00", "23:00:00", next), traceio.Options{})
		fixture.Equal(t, "23:00:00 and then "+next, tracetest.Times(trace), want)
	}
}

func TestTimesOfDaySortedAsTextStayOnOneDay(t *testing.T) {
	const from, until, step = 6 * 3600, 22 * 3600, 300
	var rows []string
	for at := from; at <= until; at += step {
		rows = append(rows, fmt.Sprintf("a,%s,%d,500\n", strings.TrimPrefix(ofDay(at), "0"), at))
	}
	slices.Sort(rows) // 6:00:00 now follows 22:00:00
	trace := tracetest.Read(t, "id,time,x,y\n"+strings.Join(rows, ""), traceio.Options{})
	fixture.Equal(t, "points", len(trace.Tracks[0].Paths[0]), len(rows))
	for _, w := range trace.Tracks[0].Paths[0] {
		fixture.Equal(t, "time", float64(w.T), w.X)
	}
	tracetest.Says(t, trace.Notes, "taken for the same day", "column of dates")
}

func TestMidnightInListsAndLogs(t *testing.T) {
	contacts := tracetest.Read(t, "a,b,up,down\n1,2,23:58:00,00:01:00\n1,3,00:02:00,00:03:00\n", traceio.Options{})
	fixture.Equal(t, "contacts", tracetest.Meetings(contacts), "1-2:86280-86460 1-3:86520-86580")
	log := tracetest.Read(t, "time,node,name\n23:59:59,a,/x\n00:00:01,b,/y\n", traceio.Options{})
	fixture.Equal(t, "the log's length", log.End-log.Start, 2)
}

func TestTheHourThatComesTwice(t *testing.T) {
	lisbon := fixture.Must(time.LoadLocation("Europe/Lisbon"))(t)
	start := time.Date(2024, 10, 26, 23, 30, 0, 0, time.UTC)
	var rows []string
	for minute := 0; minute <= 180; minute += 5 {
		at := start.Add(time.Duration(minute) * time.Minute)
		for _, node := range []string{"a", "b"} {
			rows = append(rows, fmt.Sprintf("%s,%s,%d,500\n", node, at.In(lisbon).Format(time.DateTime), 60*minute))
		}
	}
	for _, order := range []string{"rising", "falling"} {
		content := "id,time,x,y\n" + strings.Join(rows, "")
		trace := tracetest.Read(t, content, traceio.Options{Timezone: "Europe/Lisbon"})
		fixture.Equal(t, order+": points", trace.Points, len(rows))
		for _, w := range trace.Tracks[1].Paths[0] {
			fixture.Equal(t, order+": time", float64(w.T)-float64(start.Unix()), w.X)
		}
		if order == "rising" {
			tracetest.Says(t, tracetest.Read(t, content, traceio.Options{}).Warnings, "back by an hour", "--timezone")
		}
		slices.Reverse(rows)
	}
}

func TestPortoWithTimesAsTextIsWarnedOf(t *testing.T) {
	content := "TAXI_ID,TIMESTAMP,POLYLINE\n5,2013-07-01 00:00:00,\"[[-8.6,41.1],[-8.601,41.1]]\"\n"
	tracetest.Says(t, tracetest.Read(t, content, traceio.Options{}).Warnings, "Europe/Lisbon", "--timezone UTC")
	told := tracetest.Read(t, content, traceio.Options{Timezone: "UTC"})
	fixture.Equal(t, "start", told.Start, 1372636800)
	tracetest.IsSure(t, told)
}

func TestAnOddRowDoesNotChangeTheForm(t *testing.T) {
	content := table("date,time", "20240513,100050", "20240513,100110", "20240513,100130")
	for _, odd := range []string{"-,day,hour,deg,deg\n", "Total,60721539,300290,135.0006,21\n"} {
		trace := tracetest.Read(t, content+odd, traceio.Options{})
		fixture.Equal(t, odd, tracetest.Times(trace), "a: 1715594450 1715594470 1715594490")
	}
}
