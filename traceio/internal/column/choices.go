package column

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/suggest"
)

// Choices are the columns that the user has named: for each role, a heading or a number from 1.
type Choices map[Role]string

// synonyms are other keys that a user may write.
var synonyms = map[string]Role{"node": ID, "latitude": Lat, "longitude": Lon, "lng": Lon, "wkt": Point}

// ParseChoices reads a list such as "id=13,time=when".
func ParseChoices(list string) (Choices, error) {
	choices := Choices{}
	for pair := range strings.SplitSeq(list, ",") {
		if pair == "" {
			continue
		}
		key, value, _ := strings.Cut(pair, "=")
		role, err := parseRole(key)
		if err != nil {
			return nil, err
		}
		value = strings.TrimSpace(value)
		if !couldNameColumn(value) {
			return nil, settings.Errorf("columns", "give %s a heading, or a number from 1, as in %s=2", role, role)
		}
		choices[role] = value
	}
	return choices, nil
}

func parseRole(key string) (Role, error) {
	key = strings.ToLower(strings.TrimSpace(key))
	if role, found := synonyms[key]; found {
		return role, nil
	}
	var known []string
	for _, usual := range usualHeadings {
		known = append(known, string(usual.role))
	}
	if !slices.Contains(known, key) {
		return "", settings.Errorf("columns", "no column is called %.40q; %s", key, suggest.Remedy(key, known))
	}
	return Role(key), nil
}

func couldNameColumn(value string) bool {
	if n, err := strconv.Atoi(value); err == nil {
		return n >= 1 && n <= MostColumns
	}
	return value != ""
}

// Apply lays the choices over the roles that were found for a row. If the row
// cannot meet a choice, it returns that, and leaves the roles as they were.
func (c Choices) Apply(roles Roles, row [][]byte) (unmet string) {
	chosen := Roles{}
	for _, role := range slices.Sorted(maps.Keys(c)) {
		index := indexIn(row, c[role])
		if index < 0 || index >= len(row) {
			return string(role) + "=" + c[role]
		}
		chosen[role] = index
	}

	for role, index := range roles {
		if chosen.Uses(index) || overrules(chosen, role) {
			delete(roles, role)
		}
	}
	maps.Copy(roles, chosen)
	return ""
}

// indexIn returns the column that a number or a heading names.
func indexIn(row [][]byte, choice string) int {
	if n, err := strconv.Atoi(choice); err == nil {
		return n - 1
	}
	return slices.IndexFunc(row, func(heading []byte) bool { return strings.EqualFold(string(heading), choice) })
}

// overrules reports whether the user has chosen a way to give the place that a role would hide.
func overrules(chosen Roles, role Role) bool {
	chosePoint := chosen.Has(Point) || chosen.Has(LatLon)
	switch role {
	case Lat, Lon:
		return chosePoint || chosen.Has(X)
	case X, Y:
		return chosePoint
	}
	return false
}
