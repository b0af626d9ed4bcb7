// Package geo holds the tracks of moving nodes and finds the contacts between them.
//
// Motion is piecewise linear in metres, so the moments at which two nodes come
// into and go out of range are roots of a quadratic, and [Contacts] finds them
// exactly. A [Projection] brings latitudes and longitudes into those metres,
// and [Generate] makes synthetic tracks.
package geo
