package lists_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestAContactLastsUntilItsLastDown(t *testing.T) {
	for events, want := range map[string]string{
		"0 1 2 up|5 2 1 up|9 1 2 down|20 2 1 down":                 "1-2:0-20",
		"0 1 2 up bt|5 1 2 up wifi|9 1 2 down wifi|20 1 2 down bt": "1-2:0-20",
		"0 1 2 up|5 2 1 down|10 2 1 up|20 1 2 down":                "1-2:0-5 1-2:10-20",
		"0 1 2 up|2 2 1 up|5 1 2 down|10 1 2 up|20 1 2 down":       "1-2:0-5 1-2:10-20",
		"0 1 2 up|5 1 2 down|5 1 2 up|20 1 2 down":                 "1-2:0-20",
		"0 1 2 down|0 1 2 up|10 1 2 up|20 1 2 down":                "1-2:10-20",
		"0 1 2 up|3 1 2 up|10 3 4 up|20 3 4 down":                  "1-2:0-20 3-4:10-20",
		"0 p1 c2 up|5 1 002 down":                                  "1-2:0-5",
		"0 p1 c2 up|5 p1 c2 down":                                  "c2-p1:0-5",
		"0 bus1 taxi1 up|5 bus1 taxi1 down":                        "bus1-taxi1:0-5",
	} {
		content := ""
		for event := range strings.SplitSeq(events, "|") {
			content += strings.Replace(event, " ", " CONN ", 1) + "\n"
		}
		fixture.Equal(t, events, tracetest.Meetings(tracetest.Read(t, content, traceio.Options{})), want)
	}
}

// Each device logs what it sees by itself, so a pair is in contact whenever either says so.
func TestEventsOfBothDevicesMakeTheUnion(t *testing.T) {
	const length = 200
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		var inContact [length]bool
		var lines []string
		for _, pair := range []string{"1 2", "2 1"} {
			for up := random.IntN(20); up < length-30; up += 1 + random.IntN(20) {
				down := up + 1 + random.IntN(25)
				lines = append(lines, fmt.Sprintf("%03d CONN %s up\n", up, pair), fmt.Sprintf("%03d CONN %s down\n", down, pair))
				for ; up < down; up++ {
					inContact[up] = true
				}
			}
		}
		slices.Sort(lines)

		var got [length]bool
		for _, c := range tracetest.Read(t, strings.Join(lines, ""), traceio.Options{}).Contacts {
			for second := int(c.Up); second < int(c.Down); second++ {
				got[second] = true
			}
		}
		fixture.Equal(t, fmt.Sprint("seconds in contact, seed ", seed), got, inContact)
	}
}

func TestHaggleTables(t *testing.T) {
	const table = "1\t7\t100\t160\t1\t0\n1\t3\t200\t200\t1\t0\n7\t1\t150\t190\t1\t0\n1\t7\t500\t620\t2\t340\n"
	for _, content := range []string{table, strings.ReplaceAll(table, "\t", ","), "0\t9\t1\t1\t1\t0\n" + table} {
		trace := tracetest.Read(t, content, traceio.Options{Strict: true})
		fixture.Equal(t, "contacts", tracetest.Meetings(trace), "1-7:100-190 1-7:500-620")
	}
	named := tracetest.Read(t, table, traceio.Options{Format: "contacts", From: "400"})
	fixture.Equal(t, "as a wider contact table", tracetest.Meetings(named), "1-7:500-620")

	logs := tracetest.Folder(t, map[string]string{
		"README.txt":     "about",
		"students/1.dat": "2 1130493700 1130493800\n",
		"fixed/2.dat":    "1 1130493750 1130493900\n",
	})
	fixture.Equal(t, "a file for each iMote", tracetest.Meetings(tracetest.ReadPath(t, logs, traceio.Options{})),
		"1-2:1130493700-1130493900")
}

func TestSocioPatterns(t *testing.T) {
	for _, headings := range []string{"", "t i j Ci Cj\n", "zeit wer wen klasse klasse\n"} {
		content := headings + "40 1 2 3B 3B\n60 2 1 3B 3B\n60 1 3 3B 5A\n100 1 2 3B 3B\n"
		trace := tracetest.Read(t, content, traceio.Options{Format: "sociopatterns", Strict: true})
		fixture.Equal(t, headings, tracetest.Meetings(trace), "1-2:20-60 1-3:40-60 1-2:80-100")
		fixture.Equal(t, "dropped", len(trace.Dropped), 0)
	}
}

func TestSocioPatternsOffItsGridIsWarnedOf(t *testing.T) {
	options := traceio.Options{Format: "sociopatterns"}
	timeLast := tracetest.Read(t, "1 2 40\n2 3 60\n4 5 80\n7 8 100\n", options)
	tracetest.Says(t, timeLast.Warnings, "steps of 20 s", "--columns a=1,b=2,time=3")
	tracetest.IsSure(t, tracetest.Read(t, "47 1 2\n67 2 3\n107 4 5\n", options))
	// A second day may start on another grid.
	tracetest.IsSure(t, tracetest.Read(t, "40 1 2\n60 2 3\n90007 4 5\n90027 1 2\n", options))
}

func TestContactsThatMostlyOverlapAreWarnedOf(t *testing.T) {
	const headings, contact = "a,b,up,down\n", "1,2,10,50\n"
	repeated := tracetest.Read(t, headings+strings.Repeat(contact, 5), traceio.Options{})
	tracetest.Says(t, repeated.Warnings, "overlap another of their pair", "--columns")
	tracetest.IsSure(t, tracetest.Read(t, headings+contact+"2,1,12,55\n", traceio.Options{}))
}
