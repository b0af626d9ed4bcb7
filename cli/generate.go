package cli

import (
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio"
)

type generateCommand struct {
	Model    string  `arg:"" optional:"" default:"waypoint" help:"waypoint, direction, streets or routes."`
	Nodes    int     `default:"50" help:"Number of nodes."`
	Side     float64 `default:"1000" help:"Side of the square, in metres."`
	Duration length  `default:"1h" help:"Length of the tracks."`
	MinSpeed float64 `default:"5" help:"Least speed, in m/s."`
	MaxSpeed float64 `default:"15" help:"Greatest speed, in m/s."`
	Pause    length  `default:"0s" help:"Longest stop."`
	Turn     length  `default:"10s" help:"Time between turns, for direction."`
	Block    float64 `default:"250" help:"Metres between streets."`
	Seed     uint64  `default:"1" help:"Seed of the tracks."`
	outputFlags
}

func (cmd *generateCommand) Run(c *console) error {
	least := min(float64(cmd.Nodes), cmd.Side, cmd.Block, float64(cmd.Duration), float64(cmd.Turn),
		cmd.MinSpeed, cmd.MaxSpeed)
	if least <= 0 {
		return usagef("the nodes, the lengths, the times and the speeds must all be above 0")
	}
	format, err := cmd.format()
	if err != nil {
		return err
	}

	mobility := cmd.mobility()
	tracks, err := geo.GenerateContext(c.ctx, mobility)
	if err != nil {
		return err
	}
	trace := &traceio.Trace{Tracks: tracks, End: geo.Seconds(mobility.Duration.Seconds())}
	return cmd.write(c, trace, format)
}

func (cmd *generateCommand) mobility() geo.Mobility {
	// The models' longer names, such as random-waypoint and street-grid, are taken too.
	model := strings.TrimPrefix(cmd.Model, "random-")
	model = strings.Replace(model, "street-grid", "streets", 1)

	return geo.Mobility{
		Model:    model,
		Nodes:    cmd.Nodes,
		Side:     geo.Metres(cmd.Side),
		Duration: time.Duration(cmd.Duration),
		MinSpeed: cmd.MinSpeed,
		MaxSpeed: cmd.MaxSpeed,
		Pause:    time.Duration(cmd.Pause),
		Turn:     time.Duration(cmd.Turn),
		Block:    geo.Metres(cmd.Block),
		Seed:     cmd.Seed,
	}
}
