// Package sumo reads SUMO's floating-car data. A vehicle that is missing from a time step is absent.
package sumo

import (
	"encoding/xml"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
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

type reader struct {
	*input.Text
	// steps are the times of the file, which its nodes share.
	steps *[]geo.Seconds
	// now is the time of the step being read, if inStep.
	now    geo.Seconds
	inStep bool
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
	e, isStart := token.(xml.StartElement)
	switch {
	case !isStart:
		return nil
	case xmlfile.Named(e.Name, "timestep"):
		return r.startStep(e)
	case xmlfile.Named(e.Name, "vehicle"):
		return r.addFix(xmlfile.Attribute(e, "id"), e)
	case xmlfile.Named(e.Name, "person"):
		id := append([]byte("person/"), xmlfile.Attribute(e, "id")...) // persons and vehicles may share IDs
		return r.addFix(id, e)
	}
	return nil
}

func (r *reader) startStep(e xml.StartElement) error {
	t, err := r.Clock.Read(xmlfile.Attribute(e, "time"), number.EitherMark)
	r.inStep = err == nil
	if err != nil {
		return err
	}
	r.now = t
	*r.steps = append(*r.steps, t)
	return nil
}

func (r *reader) addFix(id []byte, e xml.StartElement) error {
	if !r.inStep {
		return ledger.Damaged("the vehicle is in no time step that can be read")
	}
	f := gather.Fix{Waypoint: geo.Waypoint{T: r.now}}
	coordinates := [][]byte{xmlfile.Attribute(e, "x"), xmlfile.Attribute(e, "y")}
	if err := number.ParseInto(coordinates, &f.X, &f.Y); err != nil {
		return err
	}
	n, err := r.LocalNode(id, gather.Sampled)
	if err != nil {
		return err
	}
	n.Steps = r.steps
	return r.Store.Add(n, f)
}
