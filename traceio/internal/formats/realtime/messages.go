package realtime

import (
	"math"
	"strconv"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/ndnroam/ndnroam/traceio/internal/protobuf"
)

// The numbers of the fields that are read, by their messages in gtfs-realtime.proto.
const (
	feedHeader, feedEntity                                   protowire.Number = 1, 2
	headerVersion, headerTimestamp                           protowire.Number = 1, 3
	entityID, entityIsDeleted, entityVehicle                 protowire.Number = 1, 2, 4
	vehicleTrip, vehiclePosition, vehicleTime, vehicleDevice protowire.Number = 1, 2, 5, 8
	positionLatitude, positionLongitude                      protowire.Number = 1, 2
	tripID, tripRoute                                        protowire.Number = 1, 5
	deviceID, deviceLabel, devicePlate                       protowire.Number = 1, 2, 3
)

// degreesIn returns the shortest decimal that is the field's float, which is what the same feed has as JSON.
func degreesIn(f protobuf.Field) float64 {
	var digits [32]byte
	shortest := strconv.AppendFloat(digits[:0], float64(math.Float32frombits(uint32(f.Bits))), 'g', -1, 32)
	x, _ := strconv.ParseFloat(string(shortest), 64) // it reads what it writes
	return x
}

func (r *reader) readHeader(header []byte) error {
	r.polledAt = 0
	return protobuf.EachField(header, func(f protobuf.Field) error {
		if f.Number == headerTimestamp {
			r.polledAt = float64(f.Bits)
		}
		return nil
	})
}

func (r *reader) readEntityBytes(entity []byte) error {
	var e report
	if err := protobuf.EachField(entity, e.takeOfEntity); err != nil {
		return err
	}
	return r.add(&e)
}

func (e *report) takeOfEntity(f protobuf.Field) error {
	switch f.Number {
	case entityID:
		e.entityID = f.Bytes
	case entityIsDeleted:
		e.isDeleted = f.Bits != 0
	case entityVehicle:
		e.isVehicle = true
		return protobuf.EachField(f.Bytes, e.takeOfVehicle)
	}
	return nil
}

func (e *report) takeOfVehicle(f protobuf.Field) error {
	switch f.Number {
	case vehicleTime:
		e.timestamp = float64(f.Bits)
	case vehicleTrip:
		return protobuf.EachField(f.Bytes, e.takeOfTrip)
	case vehiclePosition:
		return protobuf.EachField(f.Bytes, e.takeOfPosition)
	case vehicleDevice:
		return protobuf.EachField(f.Bytes, e.takeOfDevice)
	}
	return nil
}

func (e *report) takeOfTrip(f protobuf.Field) error {
	switch f.Number {
	case tripID:
		e.tripID = f.Bytes
	case tripRoute:
		e.routeID = f.Bytes
	}
	return nil
}

func (e *report) takeOfPosition(f protobuf.Field) error {
	switch f.Number {
	case positionLatitude:
		e.place.Y = degreesIn(f)
		e.hasPlace = true
	case positionLongitude:
		e.place.X = degreesIn(f)
	}
	return nil
}

func (e *report) takeOfDevice(f protobuf.Field) error {
	switch f.Number {
	case deviceID:
		e.vehicleID = f.Bytes
	case deviceLabel:
		e.label = f.Bytes
	case devicePlate:
		e.plate = f.Bytes
	}
	return nil
}
