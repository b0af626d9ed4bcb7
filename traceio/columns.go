package traceio

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/suggest"
)

// A role is what a column means. Its text is its key in Options.Columns.
type role string

// headingsByRole lists the usual headings, the likeliest first, without
// capitals, units or punctuation.
var headingsByRole = []struct {
	role     role
	headings string
}{
	{"id", "vehicleid taxiid busid carid cabid vehid vehicle taxi bus cab nodeid node deviceid device driverid userid user unitid mmsi " +
		"individuallocalidentifier objectid trackid trajectoryid trajid vid uid id stopid tripid"},
	{"time", "timestamp datetime time gpstime unixtime epoch timestampms timems timestamputc timeutc datetimeutc basedatetime " +
		"recordedattime recordedat utc seconds times timestep timesteptime ts t"},
	{"date", "date day"},
	{"lat", "latitude lat gpslatitude gpslat latitudedeg latdeg locationlat positionlatitude vehiclelatitude stoplat"},
	{"lon", "longitude lon lng long gpslongitude gpslon gpslng longitudedeg londeg locationlong positionlongitude vehiclelongitude stoplon"},
	{"x", "x posx xpos xm xcoord vehiclex easting"},
	{"y", "y posy ypos ym ycoord vehicley northing"},
	{"z", "z posz zpos zm"},
	{"point", "wkt point geometry geom thegeom position location"},
	{"latlon", ""},
	{"stretch", "stretch"},
	{"polyline", "polyline"},
	{"a", "a nodea node1 id1"},
	{"b", "b nodeb node2 id2"},
	{"up", "up start starttime begin"},
	{"down", "down end endtime stop"},
	{"name", "name content contentname uri interest"},
	{"size", "size bytes sizebytes length"},
	{"format", "format"},
}

func plainHeading(heading []byte) string {
	name, _, _ := strings.Cut(strings.NewReplacer("[", "(").Replace(string(heading[:min(len(heading), 80)])), "(")
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

const mostColumns = 10_000

func headingRoles(headings [][]byte) map[role]int {
	var plain []string
	for _, h := range headings[:min(len(headings), mostColumns)] {
		if len(h) > 0 && (h[0] == '-' || h[0]-'0' <= 9) {
			h = nil
		}
		plain = append(plain, plainHeading(h))
	}
	if !slices.ContainsFunc(plain, func(name string) bool { return name != "" }) {
		return map[role]int{}
	}
	columns := findRoles(func(name string) int { return slices.Index(plain, name) })
	if !has(columns, "lat", "lon") {
		if nested := findRoles(byEnding(headings)); has(nested, "lat", "lon") {
			return nested
		}
	}
	return columns
}

// findRoles gives each role the column of its likeliest heading. Find returns −1 for a heading that is not there.
func findRoles(find func(name string) int) map[role]int {
	columns := map[role]int{}
	for _, known := range headingsByRole {
		for name := range strings.FieldsSeq(known.headings) {
			if i := find(name); i >= 0 {
				columns[known.role] = i
				break
			}
		}
	}
	return columns
}

// byEnding finds the headings of flattened records, such as vehicle.position.latitude,
// by their last one or two parts. An ending that two headings share finds neither.
func byEnding(headings [][]byte) func(name string) int {
	columns := map[string]int{}
	for i, heading := range headings[:min(len(headings), mostColumns)] {
		start := len(heading)
		for parts := 0; parts < 2 && start >= 0; parts++ {
			start = bytes.LastIndexByte(heading[:start], '.')
			name := plainHeading(heading[start+1:])
			if other, taken := columns[name]; taken && other != i {
				columns[name] = -1
			} else {
				columns[name] = i
			}
		}
	}
	return func(name string) int {
		if i, found := columns[name]; found {
			return i
		}
		return -1
	}
}

func parseColumns(option string) (map[role]string, error) {
	var known []string
	for _, k := range headingsByRole {
		known = append(known, string(k.role))
	}
	chosen := map[role]string{}
	for pair := range strings.FieldsFuncSeq(option, func(r rune) bool { return r == ',' }) {
		key, value, _ := strings.Cut(pair, "=")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		key = cmp.Or(map[string]string{"node": "id", "latitude": "lat", "longitude": "lon", "lng": "lon", "wkt": "point"}[key], key)
		if !slices.Contains(known, key) {
			return nil, settings.Errorf("columns", "no column is called %.40q; %s", key, suggest.Remedy(key, known))
		}
		if n, err := strconv.Atoi(value); value == "" || err == nil && (n < 1 || n > mostColumns) {
			return nil, settings.Errorf("columns", "give %s a heading, or a number from 1, as in %s=2", key, key)
		}
		chosen[role(key)] = value
	}
	return chosen, nil
}

// choose applies the user's choices on top of the columns found. It returns a
// choice that the fields cannot meet, if there is one.
func (r *reader) choose(columns map[role]int, fields [][]byte) (unmet string) {
	picked := map[role]int{}
	for _, key := range slices.Sorted(maps.Keys(r.chosen)) {
		value := r.chosen[key]
		i := slices.IndexFunc(fields, func(h []byte) bool { return strings.EqualFold(string(h), value) })
		if n, err := strconv.Atoi(value); err == nil {
			i = n - 1
		}
		if i < 0 || i >= len(fields) {
			return string(key) + "=" + value
		}
		picked[key] = i
	}
	maps.DeleteFunc(columns, func(found role, i int) bool {
		overruled := has(picked, "x") && (found == "lat" || found == "lon") ||
			(has(picked, "point") || has(picked, "latlon")) && slices.Contains([]role{"lat", "lon", "x", "y"}, found)
		return overruled || slices.Contains(slices.Collect(maps.Values(picked)), i)
	})
	maps.Copy(columns, picked)
	return ""
}

func has(columns map[role]int, roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool {
		_, found := columns[r]
		return !found
	})
}

// formatOf says what kind of table has these columns, or "".
func (r *reader) formatOf(columns map[role]int) string {
	located := has(columns, "lat", "lon") || has(columns, "x", "y") || has(columns, "point") || has(columns, "latlon")
	for _, kind := range []struct {
		format string
		fits   bool
	}{
		{"porto", has(columns, "polyline", "time", "id")},
		{"table", located && (has(columns, "time") || has(columns, "date"))},
		{"contacts", has(columns, "a", "b", "up", "down")},
		{"requests", has(columns, "time", "id", "name") && !has(columns, "lat") && !has(columns, "lon")},
		{"places", located},
	} {
		if kind.fits && (r.Format == "" || r.Format == kind.format) {
			return kind.format
		}
	}
	return ""
}
