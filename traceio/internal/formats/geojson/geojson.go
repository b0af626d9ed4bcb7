// Package geojson reads and writes GeoJSON: points as fixed nodes, and lines with a "times" property as tracks.
package geojson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// Format is GeoJSON. It claims every JSON object, so as to say what is wrong with those that are not GeoJSON.
var Format = &format.Format{
	Name: "geojson",
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Opening, Found: isObject}},
		Read:  read,
	},
	Writer: &format.Writer{Name: "geojson", Write: write},
}

// mostBytes is low because the whole file is held in memory.
const mostBytes = 512 << 20

func isObject(head *input.Head) bool { return head.OpensWith("{") }

func read(file *input.Text) error {
	content, err := readAll(file.File)
	if err == nil {
		err = file.UseUnits(gather.Degrees)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}

	var document struct {
		feature
		Features []json.RawMessage `json:"features"`
	}
	if err := json.Unmarshal(content, &document); err != nil {
		return explain(file.Name, content, err)
	}
	switch {
	case strings.EqualFold(document.Type, "Feature"):
		return file.Settle(1, document.addTo(file, 1))
	case document.Features == nil:
		return fmt.Errorf("%s:1: the JSON is not a GeoJSON FeatureCollection; save it as one, or as CSV", file.Name)
	}
	return readFeatures(file, content, document.Features)
}

func readAll(r io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, mostBytes+1))
	if err == nil && len(content) > mostBytes {
		return nil, fmt.Errorf("GeoJSON is limited to %d MiB; save it as CSV", mostBytes>>20)
	}
	return content, err
}

// explain says where the content stops being one JSON value, and what to do.
func explain(name string, content []byte, err error) error {
	var scanned []byte
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		scanned = content[:min(syntax.Offset, int64(len(content)))]
	}
	line := 1 + lineEnds(scanned)
	if first, opensAnother := bytes.CutSuffix(scanned, []byte("{")); opensAnother && json.Valid(first) {
		return fmt.Errorf("%s:%d: a second JSON value starts here, as in JSON Lines; "+
			"save the file as CSV, or as one GeoJSON FeatureCollection", name, line)
	}
	return fmt.Errorf("%s:%d: the JSON is cut off or malformed (%w); mend it there", name, line, err)
}

func lineEnds(content []byte) int { return bytes.Count(content, []byte("\n")) }

// readFeatures finds each feature in the content, so that a fault has its line.
func readFeatures(file *input.Text, content []byte, features []json.RawMessage) error {
	line := 1
	for i, raw := range features {
		before, after, _ := bytes.Cut(content, raw)
		line += lineEnds(before)
		if err := file.Settle(line, readFeature(file, raw, i+1)); err != nil {
			return err
		}
		line += lineEnds(raw)
		content = after
	}
	return nil
}

func readFeature(file *input.Text, raw json.RawMessage, ordinal int) error {
	var f feature
	if err := json.Unmarshal(raw, &f); err != nil {
		return ledger.Damaged("feature %d is malformed", ordinal)
	}
	return f.addTo(file, ordinal)
}
