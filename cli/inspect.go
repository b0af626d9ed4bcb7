package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio"
)

type inspectCommand struct {
	traceFiles
	Buildings bool `help:"Read the file as buildings. That is otherwise done if it is no trace."`
	JSON      bool `help:"Print JSON."`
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
	if cmd.Buildings {
		return cmd.inspectBuildings(c)
	}
	trace, err := cmd.read(c)
	if err != nil {
		return cmd.tryBuildings(c, err)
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

func (cmd *inspectCommand) inspectBuildings(c *console) error {
	if len(cmd.Files) > 1 {
		return usagef("--buildings takes one file")
	}
	file, err := cmd.readBuildings(c, cmd.Files[0])
	if err != nil {
		return err
	}
	return cmd.describeBuildings(c, file)
}

// tryBuildings is for a file that could not be read as a trace. That error stands unless it has outlines.
func (cmd *inspectCommand) tryBuildings(c *console, asTrace error) error {
	info, err := os.Stat(cmd.Files[0])
	canBeReadAgain := err == nil && info.Mode().IsRegular()
	if len(cmd.Files) > 1 || !canBeReadAgain || cmd.Format != "" || c.ctx.Err() != nil {
		return asTrace
	}
	if err := cmd.inspectBuildings(c); !errors.Is(err, traceio.ErrNoBuildings) {
		return err
	}
	return asTrace
}

func sidesInWords(width, height geo.Metres) string {
	const metresPerKilometre = 1000
	return fmt.Sprintf("%.2f by %.2f km", width/metresPerKilometre, height/metresPerKilometre)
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
	bounds := geo.Bounds(t.Tracks)
	area := sidesInWords(geo.Metres(bounds.Right()-bounds.Left()), geo.Metres(bounds.Top()-bounds.Bottom()))
	if t.Projection != nil {
		origin := t.Projection.Origin()
		area += fmt.Sprintf(", near latitude %.3f, longitude %.3f", origin.Lat, origin.Lon)
	}
	return area
}
