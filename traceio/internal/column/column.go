// Package column says what the columns of a table mean, by their headings or by the user's choice.
package column

import (
	"fmt"
	"maps"
	"strings"
)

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

// MostColumns is the limit on the columns that are looked at.
const MostColumns = 10_000

// Roles gives the index, from 0, of the column that has each role.
type Roles map[Role]int

// String writes the roles as --columns takes them.
func (r Roles) String() string {
	var choices []string
	for _, usual := range usualHeadings {
		if index, found := r[usual.role]; found {
			choices = append(choices, fmt.Sprintf("%s=%d", usual.role, index+1))
		}
	}
	return strings.Join(choices, ",")
}

// Has reports whether every one of the roles has a column.
func (r Roles) Has(roles ...Role) bool {
	for _, role := range roles {
		if _, found := r[role]; !found {
			return false
		}
	}
	return true
}

// With returns a copy that has a role, in no particular column.
func (r Roles) With(role Role) Roles {
	with := maps.Clone(r)
	with[role] = r.Index(role)
	return with
}

// Without returns a copy that lacks a role.
func (r Roles) Without(role Role) Roles {
	without := maps.Clone(r)
	delete(without, role)
	return without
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

// Lack says what some roles most need to make a table of use, and how --columns would name it.
func (r Roles) Lack() (what, example string) {
	for _, c := range []struct {
		has           []Role
		lacks         Role
		what, example string
	}{
		{has: []Role{Lat}, lacks: Lon, what: "the longitude", example: "lon=4"},
		{has: []Role{Lon}, lacks: Lat, what: "the latitude", example: "lat=3"},
		{has: []Role{X}, lacks: Y, what: "y", example: "y=4"},
		{has: []Role{Y}, lacks: X, what: "x", example: "x=3"},
		{has: []Role{A, B}, lacks: Up, what: "the start of a contact", example: "up=3"},
		{has: []Role{A, B}, lacks: Down, what: "the end of a contact", example: "down=4"},
		{has: []Role{Up, Down}, lacks: A, what: "the nodes of a contact", example: "a=1,b=2"},
		{has: []Role{Up, Down}, lacks: B, what: "the nodes of a contact", example: "a=1,b=2"},
		{has: []Role{Polyline}, lacks: ID, what: "the taxi", example: "id=1"},
		{has: []Role{Name, Time}, lacks: ID, what: "the node that asks", example: "id=2"},
		{has: []Role{Name, ID}, lacks: Time, what: "the time", example: "time=1"},
		{has: []Role{Size}, lacks: Name, what: "the name that is asked for", example: "name=3"},
	} {
		if r.Has(c.has...) && !r.Has(c.lacks) {
			return c.what, c.example
		}
	}
	switch {
	case !r.HasPlace() && !r.Has(Polyline):
		return "the place", "lat=3,lon=4"
	case !r.Has(Time):
		return "the time", "time=2"
	}
	return "what the format needs", "id=1,time=2"
}
