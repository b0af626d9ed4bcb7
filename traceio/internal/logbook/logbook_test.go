package logbook_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// A track is a name, and its segments as minutes.
type track struct {
	name     string
	segments [][]int
}

func when(minute int) string { return fmt.Sprintf("1975-01-01T00:%02d:00Z", minute) }

// Each writer puts a track on the meridian of its index.
var writers = map[string]func([]track) string{
	"gpx": func(tracks []track) string {
		return "<gpx>" + write(tracks, "<trk><name>%s</name>%s</trk>", "<trkseg>%s</trkseg>",
			`<trkpt lat="45.%03d" lon="7.0%d"><time>%s</time></trkpt>`) + "</gpx>"
	},
	"kml": func(tracks []track) string {
		return "<kml>" + write(tracks, "<Placemark><name>%s</name><gx:MultiTrack>%s</gx:MultiTrack></Placemark>",
			"<gx:Track>%s</gx:Track>", "<when>%[3]s</when><gx:coord>7.0%[2]d 45.%03[1]d 0</gx:coord>") + "</kml>"
	},
	"tcx": func(tracks []track) string {
		return "<TrainingCenterDatabase>" + write(tracks, "<Activity><Id>%s</Id><Lap>%s</Lap></Activity>", "<Track>%s</Track>",
			"<Trackpoint><Position><LatitudeDegrees>45.%03d</LatitudeDegrees><LongitudeDegrees>7.0%d</LongitudeDegrees>"+
				"</Position><Time>%s</Time></Trackpoint>") + "</TrainingCenterDatabase>"
	},
}

func write(tracks []track, trackForm, segmentForm, pointForm string) (content string) {
	for i, t := range tracks {
		segments := ""
		for _, minutes := range t.segments {
			points := ""
			for _, minute := range minutes {
				points += fmt.Sprintf(pointForm, minute, i, when(minute))
			}
			segments += fmt.Sprintf(segmentForm, points)
		}
		content += fmt.Sprintf(trackForm, t.name, segments)
	}
	return content
}

func inMinutes(trace *traceio.Trace) string {
	return tracetest.Times(tracetest.InUnitsOfItsDay(trace, 60))
}

func TestTracksThatOverlapAreNeverOneNode(t *testing.T) {
	minutes := func(segments ...[]int) [][]int { return segments }
	for want, tracks := range map[string][]track{
		"stdin: 0 1 | 3 4":   {{name: "a", segments: minutes([]int{0, 1}, []int{3, 4})}},
		"stdin: 0 1 | 5 6":   {{name: "late", segments: minutes([]int{5, 6})}, {name: "early", segments: minutes([]int{0, 1})}},
		"a: 0 2; b: 1 3":     {{name: "a", segments: minutes([]int{0, 2})}, {name: "b", segments: minutes([]int{1, 3})}},
		"1: 0 2; 2: 1 3":     {{segments: minutes([]int{0, 2})}, {segments: minutes([]int{1, 3})}},
		"a-1: 0 2; a-2: 1 3": {{name: "a", segments: minutes([]int{0, 2})}, {name: "a", segments: minutes([]int{1, 3})}},
	} {
		for format, write := range writers {
			fixture.Equal(t, format, inMinutes(tracetest.Read(t, write(tracks), traceio.Options{Strict: true})), want)
		}
	}
}

func TestTheWindowDoesNotChangeWhoIsWho(t *testing.T) {
	content := writers["gpx"]([]track{{name: "a", segments: [][]int{{0, 2, 40, 45}}}, {name: "b", segments: [][]int{{1, 3}}}})
	fixture.Equal(t, "nodes", tracetest.IDs(tracetest.Read(t, content, traceio.Options{From: "00:40", To: "00:50"})), "a")
}

func TestLapsAndInterpolatedTracksGoOn(t *testing.T) {
	tracks := []track{{segments: [][]int{{0, 1}, {3, 4}}}}
	for _, content := range []string{
		strings.ReplaceAll(writers["tcx"](tracks), "</Track><Track>", "</Track></Lap><Lap><Track>"),
		strings.ReplaceAll(writers["kml"](tracks), "<gx:MultiTrack>", "<gx:MultiTrack><gx:interpolate>1</gx:interpolate>"),
	} {
		fixture.Equal(t, content, inMinutes(tracetest.Read(t, content, traceio.Options{})), "stdin: 0 1 3 4")
	}
}

func TestKMLPoints(t *testing.T) {
	pin := func(name, time string, lat float64) string {
		return fmt.Sprintf("<Placemark><name>%s</name>%s<Point><coordinates>7,%v,0</coordinates></Point></Placemark>", name, time, lat)
	}
	timed := func(name string, minute int, lat float64) string {
		return pin(name, "<TimeStamp><when>"+when(minute)+"</when></TimeStamp>", lat)
	}
	moving := "<kml>" + timed("a", 0, 45) + timed("b", 0, 45.1) + timed("a", 1, 45.001) + timed("b", 1, 45.101) + "</kml>"
	fixture.Equal(t, "timed points", inMinutes(tracetest.Read(t, moving, traceio.Options{})), "a: 0 1; b: 0 1")

	fixed := tracetest.Read(t, "<kml>"+pin("pier", "", 45)+pin("", "", 45.1)+"</kml>", traceio.Options{})
	fixture.Equal(t, "fixed points", tracetest.Sketch(fixed), "2: 0@7,45.1 3600@7,45.1; pier: 0@7,45 3600@7,45")

	withStart := strings.Replace(writers["kml"]([]track{{segments: [][]int{{0, 1}}}}), "<kml>", "<kml>"+pin("Start", "", 45), 1)
	zipped := tracetest.Read(t, tracetest.Zipped(t, map[string]string{"doc.kml": withStart}), traceio.Options{})
	fixture.Equal(t, "a pin beside a track", inMinutes(zipped), "doc: 0 1")
	tracetest.Says(t, zipped.Notes, "not the 1 point beside")
}
