// Package sumo reads SUMO's floating-car data. A vehicle that is missing from a time step is absent.
package sumo

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/xmlfile"
)

// Format is that of SUMO's floating-car data.
var Format = &format.Format{
	Name: "sumo",
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Opening, Found: isExport}},
		Read:  read,
	},
}

func isExport(head *input.Head) bool {
	return head.OpensWith("<") && (head.Contains("<fcd-export") || head.Contains("<timestep"))
}

// passenger is the reason for dropping a person in a vehicle, who is no second radio.
const passenger = "passenger"

type reader struct {
	*input.Text
	// steps are the times of the file, which its nodes share.
	steps *[]geo.Seconds
	// now is the time of the step being read, if inStep.
	now    geo.Seconds
	inStep bool

	// vehicles and persons are those of the step. The persons wait for its end, to see who is in a vehicle.
	vehicles []geo.Point
	persons  []person
}

type person struct {
	id    []byte
	place geo.Point
}

func read(file *input.Text) error {
	if err := file.UseUnits(unitsOf(file)); err != nil {
		return err
	}
	var steps []geo.Seconds
	r := reader{Text: file, steps: &steps}
	if err := xmlfile.EachToken(file, r.readToken); err != nil {
		return err
	}
	slices.Sort(steps)
	steps = slices.Compact(steps)
	return nil
}

// unitsOf goes by the settings that SUMO writes in a comment at the top.
func unitsOf(file *input.Text) gather.Units {
	if file.Given.Units == gather.NoUnits && file.Head().Contains(`<fcd-output.geo value="true"`) {
		return gather.Degrees
	}
	return gather.Unlabelled
}

func (r *reader) readToken(token xml.Token) error {
	switch e := token.(type) {
	case xml.StartElement:
		return r.readElement(e)
	case xml.EndElement:
		if xmlfile.Named(e.Name, "timestep") {
			return r.addWalkers()
		}
	}
	return nil
}

func (r *reader) readElement(e xml.StartElement) error {
	isVehicle, isPerson := xmlfile.Named(e.Name, "vehicle"), xmlfile.Named(e.Name, "person")
	switch {
	case xmlfile.Named(e.Name, "timestep"):
		return r.startStep(e)
	case xmlfile.Named(e.Name, "container"):
		return ledger.Expected("container")
	case isPerson && len(xmlfile.Attribute(e, "vehicle")) > 0:
		return ledger.Expected(passenger)
	case !isVehicle && !isPerson:
		return nil
	}

	place, err := r.placeOf(e)
	if err != nil {
		return err
	}
	id := xmlfile.Attribute(e, "id")
	if isPerson {
		id = append([]byte("person/"), id...) // persons and vehicles may share IDs
		r.persons = append(r.persons, person{id: id, place: place})
		return nil
	}
	r.vehicles = append(r.vehicles, place)
	return r.addFix(id, place)
}

func (r *reader) startStep(e xml.StartElement) error {
	t, err := r.readTime(xmlfile.Attribute(e, "time"))
	r.inStep = err == nil
	r.vehicles = r.vehicles[:0]
	if err != nil {
		return err
	}
	r.now = t
	*r.steps = append(*r.steps, t)
	return nil
}

// readTime also takes the D:HH:MM:SS that SUMO writes after its first day.
func (r *reader) readTime(field []byte) (geo.Seconds, error) {
	var days float64
	if hasDays := bytes.Count(field, []byte(":")) == 3; hasDays {
		daysField, rest, _ := bytes.Cut(field, []byte(":"))
		if x, ok := number.Parse(daysField, number.DotMark); ok {
			days = x
			field = rest
		}
	}
	t, err := r.Clock.Read(field, number.EitherMark)
	return t + geo.Seconds(days)*clock.Day, err
}

func (r *reader) placeOf(e xml.StartElement) (p geo.Point, err error) {
	if !r.inStep {
		return p, ledger.Damaged("the vehicle is in no time step that can be read")
	}
	coordinates := [][]byte{xmlfile.Attribute(e, "x"), xmlfile.Attribute(e, "y"), xmlfile.Attribute(e, "z")}
	if len(coordinates[2]) == 0 {
		err = number.ParseInto(coordinates, &p.X, &p.Y)
		return p, err
	}
	err = number.ParseInto(coordinates, &p.X, &p.Y, &p.Z)
	if p.Z != 0 {
		r.UseHeights()
	}
	return p, err
}

// addWalkers adds the persons of a step who are not just where a vehicle is.
func (r *reader) addWalkers() error {
	if len(r.persons) == 0 {
		return nil
	}
	isVehicleAt := map[geo.Point]bool{}
	for _, place := range r.vehicles {
		isVehicleAt[geo.Point{X: place.X, Y: place.Y}] = true
	}
	var firstErr error
	for _, p := range r.persons {
		if isVehicleAt[geo.Point{X: p.place.X, Y: p.place.Y}] {
			r.Ledger.Drop(passenger)
		} else {
			firstErr = cmp.Or(firstErr, r.addFix(p.id, p.place))
		}
	}
	r.persons = r.persons[:0]
	return firstErr
}

func (r *reader) addFix(id []byte, place geo.Point) error {
	n, err := r.LocalNode(id, gather.Sampled)
	if err != nil {
		return err
	}
	n.Steps = r.steps
	return r.Store.Add(n, gather.Fix{Waypoint: geo.Waypoint{T: r.now, Point: place}})
}
