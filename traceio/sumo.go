package traceio

import (
	"bytes"
	"encoding/xml"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
)

// readSUMO reads floating-car data. A vehicle that is missing from a time step is absent.
func (r *reader) readSUMO() error {
	// SUMO writes its settings in a comment at the top.
	u := unlabelled
	if r.Units == "" && bytes.Contains(r.file.Peek(headBytes), []byte(`<fcd-output.geo value="true"`)) {
		u = degrees
	}
	if err := r.use(u); err != nil {
		return err
	}
	steps := new([]geo.Seconds)
	inStep := false
	err := r.eachToken(func(token xml.Token) error {
		e, ok := token.(xml.StartElement)
		switch {
		case ok && named(e.Name, "timestep"):
			t, err := r.clock.read(attribute(e, "time"), eitherMark)
			if inStep = err == nil; inStep {
				*steps = append(*steps, t)
			}
			return err
		case !ok || !named(e.Name, "vehicle") && !named(e.Name, "person"):
			return nil
		case !inStep:
			return damaged("the vehicle is in no time step that can be read")
		}
		f := fix{Waypoint: geo.Waypoint{T: (*steps)[len(*steps)-1]}}
		if err := parseNumbers([][]byte{attribute(e, "x"), attribute(e, "y")}, &f.X, &f.Y); err != nil {
			return err
		}
		id := attribute(e, "id")
		if named(e.Name, "person") {
			id = append([]byte("person/"), id...) // persons and vehicles may share IDs
		}
		n, err := r.localNode(id, sampled)
		if err != nil {
			return err
		}
		n.steps = steps
		return r.add(n, f)
	})
	slices.Sort(*steps)
	*steps = slices.Compact(*steps)
	return err
}
