package traceio

import (
	"bytes"
	"fmt"
	"slices"
)

const (
	headBytes = 128 << 10
	headLines = 200
)

// head returns the first lines of the file without consuming them, and whether the last is whole.
func (r *reader) head() (lines [][]byte, whole bool) {
	rest := bytes.Clone(r.file.Peek(headBytes))
	whole = len(rest) < headBytes
	for len(rest) > 0 && len(lines) < headLines {
		end := bytes.IndexAny(rest, "\r\n")
		if end < 0 {
			return append(lines, rest), whole
		}
		lines = append(lines, rest[:end])
		rest, _ = bytes.CutPrefix(rest[end:], []byte("\r"))
		rest, _ = bytes.CutPrefix(rest, []byte("\n"))
	}
	return lines, true
}

// recognise returns the file's format and the function that reads it.
func (r *reader) recognise() (format string, read func() error, err error) {
	if len(bytes.TrimSpace(r.file.Peek(headBytes))) == 0 && len(r.file.Peek(headBytes)) < headBytes {
		if r.several {
			r.note("%s is empty", r.file.Name)
			return r.trace.Format, func() error { return nil }, nil
		}
		return "", nil, fmt.Errorf("%s: the file is empty; check that it was copied whole", r.file.Name)
	}
	if format = r.Format; format == "" && len(r.chosen) == 0 {
		format = r.recogniseByShape()
	}
	read, found := map[string]func() error{
		"bonnmotion": r.readBonnMotion, "ns2": r.readNS2, "sumo": r.readSUMO, "one": r.readONE,
		"gpx": r.readGPX, "geojson": r.readGeoJSON, "one-contacts": r.readONEContacts,
	}[format]
	if found {
		return format, read, nil
	}
	if format == "gtfs" {
		return "", nil, fmt.Errorf("%s: a GTFS feed is a folder or a zip file; give the path of that", r.file.Name)
	}
	t, err := r.recogniseTable()
	if err != nil {
		return "", nil, err
	}
	return t.format, map[string]func() error{
		"porto": t.readPorto, "table": t.readFixes, "places": t.readPlaces,
		"contacts": t.readContacts, "requests": t.readRequests,
	}[t.format], nil
}

// recogniseByShape knows the formats that are not tables with headings.
func (r *reader) recogniseByShape() string {
	lines, whole := r.head()
	start := bytes.TrimSpace(r.file.Peek(headBytes))
	has := func(s string) bool { return bytes.Contains(start, []byte(s)) }
	switch {
	case bytes.HasPrefix(start, []byte("<")) && (has("<fcd-export") || has("<timestep")):
		return "sumo"
	case bytes.HasPrefix(start, []byte("<")) && has("<gpx"):
		return "gpx"
	case bytes.HasPrefix(start, []byte("{")):
		return "geojson"
	case has("$node_(") || has("$god_ "):
		return "ns2"
	case opens3D(start):
		return "bonnmotion"
	}
	var rows [][][]byte
	const enoughWords = 2000
	for i, seen := 0, 0; i < len(lines) && (seen < enoughWords || len(rows) < 5); i++ {
		words := appendWords(nil, lines[i])
		seen += len(words)
		if len(words) >= 5 && bytes.EqualFold(words[1], []byte("CONN")) {
			return "one-contacts"
		}
		// Lines before the first row of numbers are comments or a title.
		if len(words) > 0 && (words[0][0] != '#' && len(rows) > 0 || allNumbers(words[:min(2, len(words))])) {
			rows = append(rows, words)
		} else if len(rows) == 0 && len(headingRoles(words)) > 1 {
			return ""
		}
	}
	switch {
	case len(rows) > 1 && (len(rows[0]) == 6 || len(rows[0]) == 8) && len(rows[1]) == len(rows[0])/2+1 && allNumbers(rows[0]):
		return "one"
	case looksLikeBonnMotion(rows, whole):
		return "bonnmotion"
	}
	return ""
}

func allNumbers(words [][]byte) bool {
	return !slices.ContainsFunc(words, func(w []byte) bool {
		_, ok := parseNumber(w, eitherMark)
		return !ok
	})
}

// looksLikeBonnMotion tells lines of "t x y t x y …" from a table with a row for each fix.
func looksLikeBonnMotion(rows [][][]byte, lastIsWhole bool) bool {
	sound, sameStart, sameWidth := 0, true, true
	for i, words := range rows {
		if i == len(rows)-1 && !lastIsWhole {
			words = words[:(len(words)-1)/3*3]
		}
		if len(words) > 0 && len(words)%3 == 0 && allNumbers(words) {
			sound++
		}
		sameStart = sameStart && bytes.Equal(rows[i][0], rows[0][0])
		sameWidth = sameWidth && len(words) == len(rows[0])
	}
	return sound > 0 && 2*sound >= len(rows) && (sameStart || !sameWidth)
}
