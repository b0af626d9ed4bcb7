package geojson

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

type feature struct {
	Type       string                     `json:"type"`
	ID         json.RawMessage            `json:"id"`
	Properties map[string]json.RawMessage `json:"properties"`
	Geometry   struct {
		Type        string          `json:"type"`
		Coordinates json.RawMessage `json:"coordinates"`
	} `json:"geometry"`
}

// A position is a longitude, a latitude and perhaps more.
type position []float64

func (p position) point() geo.Point { return geo.Point{X: p[0], Y: p[1]} }

// addTo adds the feature, which is at a place from 1 in its file, as a node.
func (f *feature) addTo(file *input.Text, ordinal int) error {
	id := f.id(ordinal)
	lines, ok := f.lines()
	if !ok {
		return ledger.Damaged("feature %d is neither a point nor a line", ordinal)
	}
	if f.kind() == "point" {
		return file.AddPlace(id, lines[0][0].point())
	}
	times, ok := f.times(lines)
	if !ok {
		return ledger.Damaged(`feature %d is not a point, and has no "times" property with a time for each position`,
			ordinal)
	}
	return addTrack(file, id, lines, times)
}

func (f *feature) kind() string { return strings.ToLower(f.Geometry.Type) }

func (f *feature) id(ordinal int) []byte {
	for _, raw := range []json.RawMessage{f.ID, f.property("id"), f.property("name")} {
		if id := plainValue(raw); len(id) > 0 {
			return id
		}
	}
	return []byte(strconv.Itoa(ordinal))
}

// property finds a property by its name in any case.
func (f *feature) property(name string) json.RawMessage {
	for _, key := range slices.Sorted(maps.Keys(f.Properties)) {
		if strings.EqualFold(key, name) {
			return f.Properties[key]
		}
	}
	return nil
}

// plainValue returns a JSON string or number as text, and anything else as nothing.
func plainValue(raw json.RawMessage) []byte {
	var s string
	if json.Unmarshal(raw, &s) == nil {
		return []byte(s)
	}
	if number.Is(raw) {
		return raw
	}
	return nil
}

// lines returns the coordinates of any kind of feature at the depth of a MultiLineString.
func (f *feature) lines() (lines [][]position, ok bool) {
	coordinates := []byte(f.Geometry.Coordinates)
	switch f.kind() {
	case "point":
		coordinates = inArray(inArray(coordinates))
	case "linestring":
		coordinates = inArray(coordinates)
	}
	// The decoder would take a null for 0.
	if json.Unmarshal(coordinates, &lines) != nil || bytes.Contains(coordinates, []byte("null")) {
		return nil, false
	}
	isEmpty := len(lines) == 0 || len(lines[0]) == 0
	lacksAxis := slices.ContainsFunc(slices.Concat(lines...), func(p position) bool { return len(p) < 2 })
	return lines, !isEmpty && !lacksAxis
}

// times returns a time for each position of the lines.
func (f *feature) times(lines [][]position) (times [][]json.RawMessage, ok bool) {
	property := []byte(f.property("times"))
	if f.kind() == "linestring" {
		property = inArray(property)
	}
	if json.Unmarshal(property, &times) != nil {
		return nil, false
	}
	sameLength := func(line []position, times []json.RawMessage) bool { return len(line) == len(times) }
	return times, slices.EqualFunc(lines, times, sameLength)
}

func inArray(value []byte) []byte { return slices.Concat([]byte("["), value, []byte("]")) }

// addTrack adds a node with a path for each line.
func addTrack(file *input.Text, id []byte, lines [][]position, times [][]json.RawMessage) error {
	file.Window.NeedMargin(clock.Day) // a leg may be of any length
	n, err := file.Store.Node(id, gather.Sampled)
	if err != nil {
		return err
	}
	for part, line := range lines {
		for i, p := range line {
			t, err := file.Clock.Read(plainValue(times[part][i]), number.DotMark)
			if err != nil {
				return err
			}
			fix := gather.Fix{Waypoint: geo.Waypoint{T: t, Point: p.point()}, Part: int64(part)}
			if err := file.Store.Add(n, fix); err != nil {
				return err
			}
		}
	}
	return nil
}
