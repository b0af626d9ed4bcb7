package cli

import (
	"context"
	"fmt"

	"github.com/ndnroam/ndnroam/internal/buildings"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio"
)

func (f readFlags) readBuildings(c *console, path string) (file *traceio.Buildings, err error) {
	options := f.over(traceio.Options{Stdin: c.in})
	err = c.guarded("cut the file of buildings down to the city", func(ctx context.Context) (err error) {
		file, err = traceio.ReadBuildings(ctx, path, options)
		return err
	})
	return file, err
}

func surveyOf(path string, file *traceio.Buildings) *buildings.Survey {
	return &buildings.Survey{Name: path, Outlines: file.Outlines, InDegrees: file.InDegrees, Stated: file.Stated}
}

// cityAround reads the buildings that are near a trace, and says what it left out and how much they cover.
func (f readFlags) cityAround(c *console, path string, trace *traceio.Trace) (*buildings.City, error) {
	file, err := f.readBuildings(c, path)
	if err != nil {
		return nil, err
	}
	c.sayNotes(file.Notes, nil)
	c.sayDropped(file.Dropped)
	city, err := surveyOf(path, file).Around(trace.Tracks, trace.Projection)
	if err != nil {
		return nil, err
	}
	if share := city.ShareCovered(trace.Tracks); share < buildings.NearlyAll {
		c.say("note", fmt.Sprintf("%s covers where the nodes are for %.0f%% of their time; elsewhere no building is in the way",
			path, 100*share))
	}
	return city, nil
}

// A buildingsInspection is what "inspect --json" prints of a file of buildings.
type buildingsInspection struct {
	Format    string `json:"format"`
	Buildings int    `json:"buildings"`
	// Points counts their corners.
	Points  int            `json:"points"`
	Units   string         `json:"units"`
	Dropped map[string]int `json:"dropped"`
}

func (cmd *inspectCommand) describeBuildings(c *console, file *traceio.Buildings) error {
	c.sayNotes(file.Notes, nil)
	found := buildingsInspection{Format: file.Format, Buildings: len(file.Outlines), Units: "metres", Dropped: file.Dropped}
	if file.InDegrees {
		found.Units = "degrees"
	}
	for _, outline := range file.Outlines {
		for _, ring := range outline {
			found.Points += len(ring) - 1 // its last is its first
		}
	}
	if cmd.JSON {
		return printJSON(c, found)
	}

	width, height, where := surveyOf(cmd.Files[0], file).Extent()
	table := text.Table{Left: 2}
	table.Add("format", found.Format)
	table.Add("buildings", text.Count(found.Buildings))
	table.Add("points", text.Count(found.Points))
	table.Add("area", sidesInWords(width, height)+", "+where)
	table.Add("dropped", text.Tally(found.Dropped))
	return c.print(table.String())
}
