package cli

import (
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio"
)

type inspectCommand struct {
	traceFiles
	JSON bool `help:"Print JSON."`
}

// An inspection is what "inspect --json" prints.
type inspection struct {
	Format   string         `json:"format"`
	Nodes    int            `json:"nodes"`
	Points   int            `json:"points"`
	Start    geo.Seconds    `json:"start"`
	End      geo.Seconds    `json:"end"`
	Dropped  map[string]int `json:"dropped"`
	Warnings []string       `json:"warnings,omitempty"`
}

func (cmd *inspectCommand) Run(c *console) error {
	trace, err := cmd.read(c)
	if err != nil {
		return err
	}
	if !cmd.JSON {
		return c.print(describeTrace(trace))
	}
	return printJSON(c, inspection{
		Format:   trace.Format,
		Nodes:    len(trace.Tracks),
		Points:   trace.Points,
		Start:    trace.Start,
		End:      trace.End,
		Dropped:  trace.Dropped,
		Warnings: trace.Warnings,
	})
}

func describeTrace(t *traceio.Trace) string {
	table := text.Table{Left: 2}
	table.Add("format", t.Format)
	table.Add("nodes", text.Count(len(t.Tracks)))
	table.Add("points", text.Count(t.Points))
	if !t.Fixed {
		table.Add("start", t.TimeOf(t.Start))
		table.Add("end", t.TimeOf(t.End))
	}
	hasPlaces := len(t.Tracks[0].Paths) > 0
	if hasPlaces {
		table.Add("area", describeArea(t))
	}
	table.Add("dropped", text.Tally(t.Dropped))
	return table.String()
}

func describeArea(t *traceio.Trace) string {
	const metresPerKilometre = 1000
	bounds := geo.Bounds(t.Tracks)
	width := (bounds.Right() - bounds.Left()) / metresPerKilometre
	height := (bounds.Top() - bounds.Bottom()) / metresPerKilometre

	area := fmt.Sprintf("%.2f by %.2f km", width, height)
	if t.Projection != nil {
		origin := t.Projection.Origin()
		area += fmt.Sprintf(", near latitude %.3f, longitude %.3f", origin.Lat, origin.Lon)
	}
	return area
}
