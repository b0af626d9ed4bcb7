package column

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// The headings of IDs. The doubtful ones may as well number the rows, or name a stop or a trip.
const (
	sureIDs = "vehicleid taxiid busid carid cabid vehid vehicle taxi bus cab nodeid node deviceid device " +
		"driverid userid user unitid mmsi sourcemmsi icao24 individuallocalidentifier"
	doubtfulIDs = "objectid trackid trajectoryid trajid vid uid id stopid tripid"
)

// IsSureID reports whether a heading, or the end of a path, names a vehicle or a device beyond doubt.
func IsSureID(heading []byte) bool {
	found := endingsOf([][]byte{heading})
	return slices.ContainsFunc(strings.Fields(sureIDs), func(name string) bool { return found.index(name) != Missing })
}

// usualHeadings lists the headings of each role, the likeliest first, as [PlainHeading] leaves them.
var usualHeadings = []struct {
	role     Role
	headings string
}{
	{role: ID, headings: sureIDs + " " + doubtfulIDs},
	{role: Time, headings: "observationdatetime timestamp datetime time gpstime unixtime epoch timestampms timems " +
		"timestamputc timeutc datetimeutc basedatetime recordedattime recordedat utc seconds times timestep " +
		"timesteptime ts t trackedat contacttime locationobservedat locationmetadatatimestamp observedat dateobserved timeinstant"},
	{role: Date, headings: "date day"},
	{role: Lat, headings: "latitude lat gpslatitude gpslat latitudedeg latdeg locationlat positionlatitude " +
		"vehiclelatitude positionlat locationlatitude geometrylatitude stoplat"},
	{role: Lon, headings: "longitude lon lng long gpslongitude gpslon gpslng longitudedeg londeg locationlong " +
		"positionlongitude vehiclelongitude positionlon positionlng locationlon locationlng locationlongitude " +
		"geometrylongitude stoplon"},
	{role: X, headings: "x posx xpos xm xcoord vehiclex easting utmeast xkm xcm xmm xft xmi"},
	{role: Y, headings: "y posy ypos ym ycoord vehicley northing utmnorth ykm ycm ymm yft ymi"},
	{role: Z, headings: "z posz zpos zm vehiclez zkm zcm zmm zft zmi"},
	{role: Point, headings: "wkt point geometry geom thegeom position location"},
	{role: LatLon, headings: ""},
	{role: Stretch, headings: "stretch"},
	{role: Polyline, headings: "polyline"},
	{role: A, headings: "a nodea node1 id1 i"},
	{role: B, headings: "b nodeb node2 id2 j"},
	{role: Up, headings: "up start starttime begin"},
	{role: Down, headings: "down end endtime stop"},
	{role: Name, headings: "name content contentname uri interest"},
	{role: Size, headings: "size bytes sizebytes length"},
	{role: Version, headings: "format"},
}

// longestHeading is as much of a heading as is looked at.
const longestHeading = 80

// PlainHeading returns a heading without capitals, units or punctuation.
func PlainHeading(heading []byte) string {
	heading = heading[:min(len(heading), longestHeading)]
	if unitsAt := bytes.IndexAny(heading, "(["); unitsAt >= 0 {
		heading = heading[:unitsAt]
	}
	return strings.Map(lowerAlphanumeric, string(heading))
}

// lowerAlphanumeric returns a letter or digit in lower case, and −1 to drop anything else.
func lowerAlphanumeric(r rune) rune {
	if unicode.IsLetter(r) || unicode.IsDigit(r) {
		return unicode.ToLower(r)
	}
	return -1
}

// FromHeadings returns the roles that a row of headings shows.
func FromHeadings(headings [][]byte) Roles {
	headings = headings[:min(len(headings), MostColumns)]
	plain := make([]string, len(headings))
	anyWords := false
	for i, heading := range headings {
		if !startsLikeNumber(heading) {
			plain[i] = PlainHeading(heading)
		}
		anyWords = anyWords || plain[i] != ""
	}
	if !anyWords {
		return Roles{}
	}

	exact := func(name string) int { return slices.Index(plain, name) }
	roles := assignRoles(exact)
	if roles.Has(Lat, Lon) && plain[roles[Lat]] == "stoplat" {
		// A stop's place is the row's only if the row has no other.
		others := slices.Clone(headings)
		others[roles[Lat]] = nil
		others[roles[Lon]] = nil
		findPlaceByWords(roles, others)
	}
	ends := endingsOf(headings)
	nested := assignRoles(func(name string) int {
		if index := exact(name); index != Missing {
			return index
		}
		return ends.index(name)
	})
	if !roles.Has(Lat, Lon) && nested.Has(Lat, Lon) {
		return nested
	}

	for _, role := range []Role{ID, Time, X, Y} {
		if index, found := nested[role]; found && !roles.Has(role) {
			roles[role] = index
		}
	}
	if !roles.Has(Lat, Lon) && !roles.Has(X, Y) {
		findPlaceByWords(roles, headings)
	}
	return roles
}

// findPlaceByWords takes headings such as veh_lat and LongitudeWGS84, if there is just one of each.
func findPlaceByWords(roles Roles, headings [][]byte) {
	onlyOneWith := func(words string) int {
		has := func(heading []byte) bool { return HasWord(heading, words) }
		first := slices.IndexFunc(headings, has)
		if first == Missing || slices.ContainsFunc(headings[first+1:], has) {
			return Missing
		}
		return first
	}
	lat := onlyOneWith("lat latitude latitud latitudine")
	lon := onlyOneWith("lon lng long longitude longitud longitudine")
	if lat != Missing && lon != Missing && lat != lon {
		roles[Lat] = lat
		roles[Lon] = lon
	}
}

func startsLikeNumber(heading []byte) bool {
	return len(heading) > 0 && (heading[0] == '-' || heading[0]-'0' <= 9)
}

// assignRoles gives each role the column of its likeliest heading.
// IndexOf returns [Missing] for a heading that is not there.
func assignRoles(indexOf func(name string) int) Roles {
	roles := Roles{}
	for _, usual := range usualHeadings {
		for name := range strings.FieldsSeq(usual.headings) {
			if index := indexOf(name); index != Missing {
				roles[usual.role] = index
				break
			}
		}
	}
	return roles
}

// endings finds the headings of flattened records, such as vehicle.position.latitude,
// by their last one or two parts. An ending that two headings share finds neither.
type endings map[string]int

func endingsOf(headings [][]byte) endings {
	const mostParts = 2
	found := endings{}
	for index, heading := range headings {
		dot := len(heading)
		for parts := 0; parts < mostParts && dot >= 0; parts++ {
			dot = bytes.LastIndexByte(heading[:dot], '.')
			found.add(PlainHeading(heading[dot+1:]), index)
		}
	}
	return found
}

func (e endings) add(ending string, index int) {
	if other, taken := e[ending]; taken && other != index {
		index = Missing
	}
	e[ending] = index
}

func (e endings) index(ending string) int {
	if index, found := e[ending]; found {
		return index
	}
	return Missing
}
