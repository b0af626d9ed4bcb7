package nmea_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// log gives each sentence its checksum: all its bytes, XORed.
func log(sentences ...string) (content string) {
	for _, sentence := range sentences {
		var sum byte
		for _, c := range []byte(sentence) {
			sum ^= c
		}
		content += fmt.Sprintf("$%s*%02X\r\n", sentence, sum)
	}
	return content
}

func TestSentencesOfOneInstantAreOneFix(t *testing.T) {
	content := "9,N,0083*11\n" + log(
		"GNGGA,235958.00,3330.000,S,07036.000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GPGSV,2,1,08,01,40,083,46",
		"GNGGA,235959.00,,,,,0,00,,,M,,M,,",
		"GNRMC,235959.00,V,,,,,,,060180,,,N",
		"GNGGA,000000.00,3330.006,S,07036.000,W,1,08,0.9,545.4,M,46.9,M,,",
		"GNRMC,000000.00,A,3330.006,S,07036.000,W,0.1,0.0,140524,,,A",
		"PGRMC,A,218.8,100",
	) + "2024-05-14 00:00:01 " + log("GPGLL,3330.012,S,07036.000,W,000001.00,A")
	trace := tracetest.Read(t, content, traceio.Options{Strict: true, Timezone: "America/Santiago"})
	fixture.Equal(t, "track", tracetest.Sketch(trace),
		"stdin: 1715644798@-70.6,-33.5 1715644800@-70.6,-33.5001 1715644801@-70.6,-33.5002")
	fixture.Equal(t, "dropped", fmt.Sprint(trace.Dropped), "map[no_position:1]")
}

func TestAWrongChecksumIsADamagedRow(t *testing.T) {
	content := log("GPRMC,100000,A,4109.000,N,00836.600,W,0,0,130524,,", "GPRMC,100001,A,4109.001,N,00836.600,W,0,0,130524,,")
	_, err := tracetest.TryRead(t, strings.Replace(content, "4109.001", "4109.002", 1), traceio.Options{Strict: true})
	fixture.Fails(t, err, "stdin:2:", "checksum")
}

func TestALogWithoutDatesCountsFromMidnight(t *testing.T) {
	fix := func(at string) string { return "GPGGA," + at + ",4109.000,N,00836.600,E,1,08,0.9,5,M,4,M,," }
	trace := tracetest.Read(t, log(fix("235959"), fix("000001")), traceio.Options{})
	fixture.Equal(t, "times", tracetest.Times(trace), "stdin: 86399 86401")
	dated := tracetest.Read(t, log(fix("235959"), "GPZDA,000001,14,05,2024,00,00", fix("000001")), traceio.Options{})
	fixture.Equal(t, "times with ZDA", tracetest.Times(dated), "stdin: 1715644799 1715644801")
}

// rmc returns a fix so many seconds after 10:00 on 13 May 2024.
func rmc(second int, latitude string) string {
	return fmt.Sprintf("GPRMC,1000%02d,A,%s,N,00836.600,W,0,0,130524,,", second, latitude)
}

func TestASecondReceiverIsWarnedOf(t *testing.T) {
	besideItself := func(latitude string) (content string) {
		for second := range 20 {
			content += log(rmc(second, fmt.Sprintf("4109.%03d", second)), rmc(second, latitude))
		}
		return content
	}
	far := tracetest.Read(t, besideItself("4110.000"), traceio.Options{})
	fixture.Equal(t, "dropped", fmt.Sprint(far.Dropped), "map[same_time:20]")
	tracetest.Says(t, far.Warnings, "most rows were dropped")

	// A hundredth of a minute is 19 m.
	near := tracetest.Read(t, besideItself("4109.010"), traceio.Options{})
	fixture.Equal(t, "points of one receiver", near.Points, 20)
	fixture.Equal(t, "dropped of one receiver", len(near.Dropped), 0)
	tracetest.IsSure(t, near)
}

func TestBinaryFramesBetweenSentencesArePassedOver(t *testing.T) {
	const frame = "\xb5\x62\x01\x07\x08\x00\x00\x00\n\xff$\x00\x80\x01"
	content := frame + log(rmc(0, "4109.000")) + frame + log(rmc(1, "4109.006")) + frame
	trace := tracetest.Read(t, content, traceio.Options{Strict: true})
	fixture.Equal(t, "format", trace.Format, "nmea")
	fixture.Equal(t, "track", tracetest.Sketch(trace), "stdin: 1715594400@-8.61,41.15 1715594401@-8.61,41.1501")
}
