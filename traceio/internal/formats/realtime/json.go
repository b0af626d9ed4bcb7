package realtime

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

func isJSON(head *input.Head) bool {
	if !jsonfile.Opens(head) {
		return false
	}
	plain := bytes.ReplaceAll(bytes.ToLower(head.Bytes()), []byte("_"), nil)
	has := func(name string) bool { return bytes.Contains(plain, []byte(`"`+name+`"`)) }
	hasHeader := has("header") && has("gtfsrealtimeversion")
	hasEntities := bytes.Contains(plain, []byte(`"entity":[`)) || bytes.Contains(plain, []byte(`"entity": [`))
	return hasHeader || hasEntities && has("vehicle") && has("position")
}

func readJSON(file *input.Text) error {
	if !jsonfile.Opens(file.Head()) {
		return fmt.Errorf("%s:1: %w, since it is neither GTFS-Realtime's protobuf nor JSON; check the file, or leave out --format",
			file.Name, format.ErrUnrecognised)
	}
	r, err := newReader(&file.Source)
	if err != nil {
		return err
	}
	readErr := jsonfile.Each(file, r.findMessages)
	return cmp.Or(readErr, r.finish())
}

// findMessages reads a message or a lone entity, or looks for them inside whatever else a value is.
func (r *reader) findMessages(v *jsonfile.Value) error {
	entities := cmp.Or(v.Get("entity"), v.Get("entities"))
	switch {
	case entities != nil:
		return r.readMessage(v, entities)
	case v.Get("vehicle", "position") != nil:
		r.polledAt = 0
		return r.readEntity(v)
	}
	for i := range v.Items {
		if err := r.findMessages(&v.Items[i]); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readMessage(message, entities *jsonfile.Value) error {
	r.polledAt, _ = r.timestampOf(message.Get("header", "timestamp"))
	if entities.Is(jsonfile.Object) {
		return r.readEntity(entities)
	}
	for i := range entities.Items {
		if err := r.readEntity(&entities.Items[i]); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readEntity(entity *jsonfile.Value) error {
	e, err := r.reportOf(entity)
	if err == nil {
		err = r.add(&e)
	}
	return r.Settle(entity.Line, err)
}

func (r *reader) reportOf(entity *jsonfile.Value) (e report, err error) {
	vehicle := entity.Get("vehicle")
	lon, lat := vehicle.Get("position", "longitude"), vehicle.Get("position", "latitude")
	e = report{
		entityID:  entity.Get("id").Bytes(),
		vehicleID: vehicle.Get("vehicle", "id").Bytes(),
		label:     vehicle.Get("vehicle", "label").Bytes(),
		plate:     vehicle.Get("vehicle", "licenseplate").Bytes(),
		tripID:    vehicle.Get("trip", "tripid").Bytes(),
		routeID:   vehicle.Get("trip", "routeid").Bytes(),
		isVehicle: vehicle.Is(jsonfile.Object),
		isDeleted: string(entity.Get("isdeleted").Bytes()) == "true",
		hasPlace:  !lon.Is(jsonfile.Null) && !lat.Is(jsonfile.Null),
	}
	if e.hasPlace {
		if err := number.ParseInto([][]byte{lon.Text, lat.Text}, &e.place.X, &e.place.Y); err != nil {
			return e, err
		}
	}
	e.timestamp, err = r.timestampOf(vehicle.Get("timestamp"))
	return e, err
}

// timestampOf takes a number, one in quotes, a date and time, or the two halves that protobuf.js writes.
func (r *reader) timestampOf(v *jsonfile.Value) (float64, error) {
	text := v.Bytes()
	if low := v.Get("low"); low != nil {
		x, ok := number.Parse(low.Text, number.DotMark)
		high, _ := number.Parse(v.Get("high").Bytes(), number.DotMark)
		if !ok {
			return 0, ledger.Damaged("%.40q is not a time", low.Text)
		}
		return float64(uint32(int64(x))) + high*(1<<32), nil
	}
	if x, isNumber := number.Parse(text, number.DotMark); isNumber || len(text) == 0 {
		return x, nil
	}
	at, err := r.Clock.Read(text, number.DotMark)
	return float64(at), err
}
