package gather

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A Trip holds points that are evenly spaced in time, in less than half the space of fixes.
type Trip struct {
	Start, Interval geo.Seconds
	Points          []geo.LatLon
}

// AddTrip keeps a trip of a tripped node. It returns the fault of the first
// point that is off the globe, and counts any others.
func (s *Store) AddTrip(n *Node, trip Trip) error {
	var firstFault error
	for _, p := range trip.Points {
		if firstFault != nil && !p.Valid() {
			s.ledger.Drop(ledger.BadPosition)
		} else if err := s.Survey.Check(geo.Point{X: p.Lon, Y: p.Lat}); err != nil {
			firstFault = err
		}
	}
	n.Trips = append(n.Trips, trip)
	if err := s.Count(len(trip.Points)); err != nil {
		return err
	}
	return firstFault
}

// AppendTrips appends the fixes of trips, with a part for each.
func AppendTrips(fixes []Fix, trips []Trip) []Fix {
	for _, trip := range trips {
		part := int64(trip.Start)
		for i, p := range trip.Points {
			if !p.Valid() {
				continue
			}
			at := trip.Start + geo.Seconds(i)*trip.Interval
			fixes = append(fixes, Fix{Waypoint: geo.Waypoint{T: at, Point: geo.Point{X: p.Lon, Y: p.Lat}}, Part: part})
		}
	}
	return fixes
}
