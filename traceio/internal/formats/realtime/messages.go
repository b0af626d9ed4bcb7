package realtime

import (
	"math"
	"strconv"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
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

// A field has bytes if it is a string or a message, and otherwise bits.
type field struct {
	number protowire.Number
	bytes  []byte
	bits   uint64
}

var errMalformed = ledger.Damaged("the entity is malformed")

// eachField passes visit the fields of a message. It refuses groups, which could nest without end and are not in use.
func eachField(message []byte, visit func(field) error) error {
	for len(message) > 0 {
		number, kind, length := protowire.ConsumeTag(message)
		if length < 0 {
			return errMalformed
		}
		message = message[length:]
		f := field{number: number}
		length = f.consume(kind, message)
		if length < 0 {
			return errMalformed
		}
		message = message[length:]
		if err := visit(f); err != nil {
			return err
		}
	}
	return nil
}

// consume reads the field's value, and returns its length, which is negative if it cannot.
func (f *field) consume(kind protowire.Type, message []byte) (length int) {
	switch kind {
	case protowire.BytesType:
		f.bytes, length = protowire.ConsumeBytes(message)
	case protowire.VarintType:
		f.bits, length = protowire.ConsumeVarint(message)
	case protowire.Fixed64Type:
		f.bits, length = protowire.ConsumeFixed64(message)
	case protowire.Fixed32Type:
		var bits uint32
		bits, length = protowire.ConsumeFixed32(message)
		f.bits = uint64(bits)
	default:
		return -1
	}
	return length
}

// degrees returns the shortest decimal that is the field's float, which is what the same feed has as JSON.
func (f field) degrees() float64 {
	var digits [32]byte
	shortest := strconv.AppendFloat(digits[:0], float64(math.Float32frombits(uint32(f.bits))), 'g', -1, 32)
	x, _ := strconv.ParseFloat(string(shortest), 64) // it reads what it writes
	return x
}

func (r *reader) readHeader(header []byte) error {
	r.polledAt = 0
	return eachField(header, func(f field) error {
		if f.number == headerTimestamp {
			r.polledAt = float64(f.bits)
		}
		return nil
	})
}

func (r *reader) readEntityBytes(entity []byte) error {
	var e report
	if err := eachField(entity, e.takeOfEntity); err != nil {
		return err
	}
	return r.add(&e)
}

func (e *report) takeOfEntity(f field) error {
	switch f.number {
	case entityID:
		e.entityID = f.bytes
	case entityIsDeleted:
		e.isDeleted = f.bits != 0
	case entityVehicle:
		e.isVehicle = true
		return eachField(f.bytes, e.takeOfVehicle)
	}
	return nil
}

func (e *report) takeOfVehicle(f field) error {
	switch f.number {
	case vehicleTime:
		e.timestamp = float64(f.bits)
	case vehicleTrip:
		return eachField(f.bytes, e.takeOfTrip)
	case vehiclePosition:
		return eachField(f.bytes, e.takeOfPosition)
	case vehicleDevice:
		return eachField(f.bytes, e.takeOfDevice)
	}
	return nil
}

func (e *report) takeOfTrip(f field) error {
	switch f.number {
	case tripID:
		e.tripID = f.bytes
	case tripRoute:
		e.routeID = f.bytes
	}
	return nil
}

func (e *report) takeOfPosition(f field) error {
	switch f.number {
	case positionLatitude:
		e.place.Y = f.degrees()
		e.hasPlace = true
	case positionLongitude:
		e.place.X = f.degrees()
	}
	return nil
}

func (e *report) takeOfDevice(f field) error {
	switch f.number {
	case deviceID:
		e.vehicleID = f.bytes
	case deviceLabel:
		e.label = f.bytes
	case devicePlate:
		e.plate = f.bytes
	}
	return nil
}
