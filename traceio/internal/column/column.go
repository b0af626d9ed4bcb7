// Package column says what the columns of a table mean, by their headings or by the user's choice.
package column

// A Role is what a column means. Its text is its key in --columns.
type Role string

// The roles.
const (
	ID   Role = "id"
	Time Role = "time"
	Date Role = "date"
	Lat  Role = "lat"
	Lon  Role = "lon"
	X    Role = "x"
	Y    Role = "y"
	Z    Role = "z"
	// Point is a WKT point, and LatLon one with the latitude first.
	Point  Role = "point"
	LatLon Role = "latlon"
	// Stretch numbers the paths of a node.
	Stretch  Role = "stretch"
	Polyline Role = "polyline"
	// A and B are the two nodes of a contact, which lasts from Up to Down.
	A    Role = "a"
	B    Role = "b"
	Up   Role = "up"
	Down Role = "down"
	Name Role = "name"
	Size Role = "size"
	// Version is that of the file's format.
	Version Role = "format"
)

// Missing is the index of a column that is not there.
const Missing = -1

// mostColumns is the limit on the columns that are looked at.
const mostColumns = 10_000

// Roles gives the index, from 0, of the column that has each role.
type Roles map[Role]int

// Has reports whether every one of the roles has a column.
func (r Roles) Has(roles ...Role) bool {
	for _, role := range roles {
		if _, found := r[role]; !found {
			return false
		}
	}
	return true
}

// HasPlace reports whether the columns give a place, in any of the ways.
func (r Roles) HasPlace() bool {
	return r.Has(Lat, Lon) || r.Has(X, Y) || r.Has(Point) || r.Has(LatLon)
}

// Index returns the column that has a role, or [Missing].
func (r Roles) Index(role Role) int {
	if index, found := r[role]; found {
		return index
	}
	return Missing
}

// Uses reports whether a column has any role.
func (r Roles) Uses(index int) bool {
	for _, used := range r {
		if used == index {
			return true
		}
	}
	return false
}
