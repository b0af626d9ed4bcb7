package traceio

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
)

// maxGeoJSON is low because the whole file is held in memory.
const maxGeoJSON = 512 << 20

type feature struct {
	Type       string                     `json:"type"`
	ID         json.RawMessage            `json:"id"`
	Properties map[string]json.RawMessage `json:"properties"`
	Geometry   struct {
		Type        string          `json:"type"`
		Coordinates json.RawMessage `json:"coordinates"`
	} `json:"geometry"`
}

// readGeoJSON reads points as fixed nodes, and lines with a "times" property as tracks.
func (r *reader) readGeoJSON() error {
	content, err := io.ReadAll(io.LimitReader(r.file, maxGeoJSON+1))
	if err == nil && len(content) > maxGeoJSON {
		err = fmt.Errorf("GeoJSON is limited to %d MiB; save it as CSV", maxGeoJSON>>20)
	}
	if err = cmp.Or(err, r.use(degrees)); err != nil {
		return fmt.Errorf("%s: %w", r.file.Name, err)
	}
	var document struct {
		feature
		Features []json.RawMessage `json:"features"`
	}
	if err := json.Unmarshal(content, &document); err != nil {
		offset := int64(0)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = min(syntax.Offset, int64(len(content)))
		}
		line := 1 + bytes.Count(content[:offset], []byte("\n"))
		if offset > 0 && content[offset-1] == '{' && json.Valid(content[:offset-1]) {
			return fmt.Errorf("%s:%d: a second JSON value starts here, as in JSON Lines; save the file as CSV, or as one GeoJSON FeatureCollection", r.file.Name, line)
		}
		return fmt.Errorf("%s:%d: the JSON is cut off or malformed (%w); mend it there", r.file.Name, line, err)
	}
	if strings.EqualFold(document.Type, "Feature") {
		return r.settle(1, r.addFeature(document.feature, 1))
	}
	if document.Features == nil {
		return fmt.Errorf("%s:1: the JSON is not a GeoJSON FeatureCollection; save it as one, or as CSV", r.file.Name)
	}
	line := 1
	for i, raw := range document.Features {
		at := bytes.Index(content, raw)
		line += bytes.Count(content[:at], []byte("\n"))
		var f feature
		if err = json.Unmarshal(raw, &f); err != nil {
			err = damaged("feature %d is malformed", i+1)
		} else {
			err = r.addFeature(f, i+1)
		}
		if err := r.settle(line, err); err != nil {
			return err
		}
		line, content = line+bytes.Count(raw, []byte("\n")), content[at+len(raw):]
	}
	return nil
}

// plainValue returns a JSON string or number as text, and anything else as nothing.
func plainValue(raw json.RawMessage) []byte {
	var s string
	if json.Unmarshal(raw, &s) == nil {
		return []byte(s)
	}
	if allNumbers([][]byte{raw}) {
		return raw
	}
	return nil
}

func (f feature) property(name string) json.RawMessage {
	for _, key := range slices.Sorted(maps.Keys(f.Properties)) {
		if strings.EqualFold(key, name) {
			return f.Properties[key]
		}
	}
	return nil
}

func (r *reader) addFeature(f feature, number int) error {
	id := []byte(cmp.Or(string(plainValue(f.ID)), string(plainValue(f.property("id"))), string(plainValue(f.property("name"))), strconv.Itoa(number)))
	// Each kind is wrapped to the depth of a MultiLineString.
	coordinates, times := string(f.Geometry.Coordinates), string(f.property("times"))
	kind := strings.ToLower(f.Geometry.Type)
	switch kind {
	case "point":
		coordinates = "[[" + coordinates + "]]"
	case "linestring":
		coordinates, times = "["+coordinates+"]", "["+times+"]"
	}
	var lines [][][]float64
	// The decoder would take a null for 0.
	if json.Unmarshal([]byte(coordinates), &lines) != nil || len(lines) == 0 || len(lines[0]) == 0 || strings.Contains(coordinates, "null") ||
		slices.ContainsFunc(slices.Concat(lines...), func(c []float64) bool { return len(c) < 2 }) {
		return damaged("feature %d is neither a point nor a line", number)
	}
	if kind == "point" {
		return r.addPlace(id, geo.Point{X: lines[0][0][0], Y: lines[0][0][1]})
	}
	var clocks [][]json.RawMessage
	if json.Unmarshal([]byte(times), &clocks) != nil || !slices.EqualFunc(lines, clocks, func(l [][]float64, c []json.RawMessage) bool { return len(l) == len(c) }) {
		return damaged(`feature %d is not a point, and has no "times" property with a time for each position`, number)
	}
	n, err := r.node(id, sampled)
	r.window.margin = max(r.window.margin, day)
	for part := 0; part < len(lines) && err == nil; part++ {
		for i := 0; i < len(lines[part]) && err == nil; i++ {
			next := fix{geo.Waypoint{Point: geo.Point{X: lines[part][i][0], Y: lines[part][i][1]}}, int64(part)}
			if next.T, err = r.clock.read(plainValue(clocks[part][i]), dotMark); err == nil {
				err = r.add(n, next)
			}
		}
	}
	return err
}
