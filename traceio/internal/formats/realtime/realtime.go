// Package realtime reads the vehicle positions of GTFS-Realtime, as protobuf or as
// JSON. A file may hold one poll or many, and one vehicle is one node across all files.
package realtime

import (
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// Format is GTFS-Realtime.
var Format = &format.Format{
	Name:   "gtfs-realtime",
	Binary: &format.Binary{Recognise: isProtobuf, Read: readProtobuf},
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Schema, Found: isJSON}},
		Read:  readJSON,
	},
}

// A report is what one entity of a feed says of a vehicle.
type report struct {
	entityID, vehicleID, label, plate, tripID, routeID []byte
	// timestamp is 0 if the vehicle has none of its own.
	timestamp float64
	place     geo.Point

	isVehicle, isDeleted, hasPlace bool
}

type reader struct {
	*input.Source
	// polledAt is the timestamp of the present message's header, or 0.
	polledAt float64
	// These count the entities that are vehicle positions, and the rest.
	vehicles, others int
}

func newReader(source *input.Source) (*reader, error) {
	source.UseUnixTimes()
	return &reader{Source: source}, source.UseUnits(gather.Degrees)
}

func (r *reader) add(e *report) error {
	if !e.isVehicle || e.isDeleted {
		r.others++
		return nil
	}
	r.vehicles++
	if !e.hasPlace {
		return ledger.Expected(ledger.NoPosition)
	}
	if e.timestamp == 0 && r.polledAt > 0 {
		e.timestamp = r.polledAt
		r.Ledger.Note("some positions have no time of their own, so they took that of their poll")
	}
	at, isTimed := clock.Unix(e.timestamp)
	if !isTimed {
		return ledger.Expected(ledger.NoTime)
	}

	n, err := r.Store.Node(r.idOf(e), gather.Measured)
	if err != nil {
		return err
	}
	if len(e.routeID) > 0 && r.Store.Routes[n.ID] == "" {
		r.Store.SetRoute(n, string(e.routeID))
	}
	return r.Store.Add(n, gather.Fix{Waypoint: geo.Waypoint{T: at, Point: e.place}})
}

// idOf takes the entity's own ID last, since many feeds make a new one for each poll.
func (r *reader) idOf(e *report) []byte {
	for _, id := range [...][]byte{e.vehicleID, e.plate, e.label} {
		if len(id) > 0 {
			return id
		}
	}
	if len(e.tripID) > 0 {
		r.Ledger.Note("some positions name no vehicle, so each of their trips is a node")
		return e.tripID
	}
	r.Ledger.Note("some positions name neither a vehicle nor a trip, so the ID of each entity is a node")
	return e.entityID
}

// finish refuses a feed of the wrong kind, unless it lies among other files.
func (r *reader) finish() error {
	switch {
	case r.vehicles > 0 || r.others == 0:
		return nil
	case r.Several:
		r.Ledger.Note("%s has no vehicle positions, only trip updates or alerts", r.Name)
		return nil
	}
	return fmt.Errorf("%s: the feed has no vehicle positions, only trip updates or alerts; "+
		"fetch the agency's feed of vehicle positions", r.Name)
}
