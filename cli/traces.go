package cli

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/suggest"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio"
)

// readFlags are the flags of every command that reads traces.
type readFlags struct {
	From      string  `group:"Reading traces" placeholder:"T" help:"Start of the window: 09:00, a date and time, or seconds on the trace's clock."`
	To        string  `group:"Reading traces" placeholder:"T" help:"End of the window."`
	Date      string  `group:"Reading traces" placeholder:"YYYY-MM-DD" help:"The day to read."`
	Timezone  string  `group:"Reading traces" placeholder:"ZONE" help:"Zone of the window, and of times without one, such as Europe/Rome."`
	Format    string  `group:"Reading traces" placeholder:"NAME" help:"Format, in place of recognition by content: ${formats}."`
	Columns   string  `group:"Reading traces" placeholder:"id=1,time=2,…" help:"A table's columns, by number from 1 or by heading."`
	Units     string  `group:"Reading traces" placeholder:"degrees|metres" help:"What x and y are in."`
	Encoding  string  `group:"Reading traces" placeholder:"NAME" help:"Code page of a file that is not Unicode."`
	DateOrder string  `group:"Reading traces" placeholder:"dmy|mdy" help:"How to read dates such as 03/04/2015."`
	Gaps      string  `group:"Reading traces" placeholder:"absent|hold|interpolate" help:"Where a node is during a long gap (default absent)."`
	MaxGap    length  `group:"Reading traces" placeholder:"10m" help:"The longest time between fixes that is not a gap."`
	MaxSpeed  float64 `group:"Reading traces" placeholder:"200" help:"Speed in km/h above which a step is a fault."`
	Strict    bool    `group:"Reading traces" help:"Stop at a damaged row, rather than count it."`
}

// A length is a length of time, which may be given in plain seconds.
type length time.Duration

func (l *length) UnmarshalText(text []byte) error {
	d, err := settings.Duration(string(text))
	if *l = length(d); err != nil {
		return fmt.Errorf("%q is not %w", text, err)
	}
	return nil
}

// over returns options with the flags that were given laid over them.
func (f readFlags) over(o traceio.Options) traceio.Options {
	o.From, o.To, o.Date, o.Timezone = cmp.Or(f.From, o.From), cmp.Or(f.To, o.To), cmp.Or(f.Date, o.Date), cmp.Or(f.Timezone, o.Timezone)
	o.Format, o.Columns = cmp.Or(strings.ToLower(f.Format), o.Format), cmp.Or(f.Columns, o.Columns)
	o.Units, o.Encoding = cmp.Or(strings.Replace(f.Units, "meters", "metres", 1), o.Units), cmp.Or(f.Encoding, o.Encoding)
	o.DateOrder, o.Gaps, o.MaxGap = cmp.Or(f.DateOrder, o.DateOrder), cmp.Or(f.Gaps, o.Gaps), cmp.Or(time.Duration(f.MaxGap), o.MaxGap)
	o.MaxSpeed, o.Strict = cmp.Or(f.MaxSpeed, o.MaxSpeed), f.Strict || o.Strict
	return o
}

// traceFiles are the arguments of the commands that read files into one trace.
type traceFiles struct {
	Files []string `arg:"" name:"file" help:"Traces, folders of them, or - for standard input."`
	readFlags
}

func (t *traceFiles) read(c *console) (*traceio.Trace, error) {
	show, end := c.progress("reading")
	trace, err := traceio.Read(c.ctx, t.Files, t.over(traceio.Options{Stdin: c.in, Progress: show}))
	if end(); err == nil {
		c.say("note", trace.Notes...)
	}
	return trace, err
}

func (c *console) sayDropped(dropped map[string]int) {
	if len(dropped) > 0 {
		c.say("dropped", text.Tally(dropped))
	}
}

type inspectCommand struct {
	traceFiles
	JSON bool `help:"Print JSON."`
}

func (cmd *inspectCommand) Run(c *console) error {
	t, err := cmd.read(c)
	if err != nil {
		return err
	}
	if cmd.JSON {
		return printJSON(c, struct {
			Format  string         `json:"format"`
			Nodes   int            `json:"nodes"`
			Points  int            `json:"points"`
			Start   geo.Seconds    `json:"start"`
			End     geo.Seconds    `json:"end"`
			Dropped map[string]int `json:"dropped"`
		}{t.Format, len(t.Tracks), t.Points, t.Start, t.End, t.Dropped})
	}
	table := text.Table{Left: 2}
	table.Add("format", t.Format)
	table.Add("nodes", text.Count(len(t.Tracks)))
	table.Add("points", text.Count(t.Points))
	if !t.Fixed {
		table.Add("start", t.TimeOf(t.Start))
		table.Add("end", t.TimeOf(t.End))
	}
	if b := geo.Bounds(t.Tracks); len(t.Tracks[0].Paths) > 0 {
		area := fmt.Sprintf("%.2f by %.2f km", (b.Right()-b.Left())/1000, (b.Top()-b.Bottom())/1000)
		if t.Projection != nil {
			area += fmt.Sprintf(", near latitude %.3f, longitude %.3f", t.Projection.Origin().Lat, t.Projection.Origin().Lon)
		}
		table.Add("area", area)
	}
	table.Add("dropped", text.Tally(t.Dropped))
	return c.print(table.String())
}

type convertCommand struct {
	traceFiles
	outputFlags
}

// outputFlags say where and how tracks are written.
type outputFlags struct {
	As  string `placeholder:"csv|bonnmotion|ns2|geojson" help:"Format to write. The default goes by the name of the output, or else is csv."`
	Out string `short:"o" placeholder:"FILE" help:"File to write, gzipped if it ends in .gz, in place of standard output."`
}

func (f outputFlags) format() (string, error) {
	byEnding := map[string]string{".movements": "bonnmotion", ".ns_movements": "ns2", ".tcl": "ns2", ".ns2": "ns2", ".geojson": "geojson", ".json": "geojson"}
	format := cmp.Or(strings.ToLower(f.As), byEnding[filepath.Ext(strings.TrimSuffix(f.Out, ".gz"))], "csv")
	if !slices.Contains(traceio.OutputFormats(), format) {
		return "", usagef("--as: %q is not known; %s", f.As, suggest.Remedy(f.As, traceio.OutputFormats()))
	}
	return format, nil
}

// write makes a trace, once the flags have been checked, and writes it.
func (f outputFlags) write(c *console, obtain func() (*traceio.Trace, error)) error {
	format, err := f.format()
	if err != nil {
		return err
	}
	trace, err := obtain()
	if err != nil {
		return err
	}
	c.sayDropped(trace.Dropped)
	write := func(w io.Writer) error {
		notes, err := traceio.Write(w, trace, format)
		c.say("note", notes...)
		return err
	}
	if f.Out == "" || f.Out == "-" {
		return write(c.out)
	}
	return atomicfile.Stream(f.Out, func(w io.Writer) error {
		if !strings.HasSuffix(f.Out, ".gz") {
			return write(w)
		}
		packed := gzip.NewWriter(w)
		return errors.Join(write(packed), packed.Close())
	})
}

func (cmd *convertCommand) Run(c *console) error {
	if slices.Contains(traceio.OutputFormats(), cmd.To) {
		return usagef("--to is the end of the time window; name the format with --as %s", cmd.To)
	}
	if err := spare("--out", cmd.Out, cmd.Files); err != nil {
		return err
	}
	return cmd.write(c, func() (*traceio.Trace, error) { return cmd.read(c) })
}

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
	if min(float64(cmd.Nodes), cmd.Side, float64(cmd.Duration), cmd.MinSpeed, cmd.MaxSpeed, float64(cmd.Turn), cmd.Block) <= 0 {
		return usagef("the nodes, the lengths, the times and the speeds must all be above 0")
	}
	model := strings.TrimPrefix(cmd.Model, "random-")
	return cmd.write(c, func() (*traceio.Trace, error) {
		tracks, err := geo.Generate(geo.Mobility{
			Model: strings.Replace(model, "street-grid", "streets", 1), Nodes: cmd.Nodes, Side: geo.Metres(cmd.Side), Duration: time.Duration(cmd.Duration),
			MinSpeed: cmd.MinSpeed, MaxSpeed: cmd.MaxSpeed, Pause: time.Duration(cmd.Pause), Turn: time.Duration(cmd.Turn),
			Block: geo.Metres(cmd.Block), Seed: cmd.Seed,
		})
		return &traceio.Trace{Tracks: tracks, End: geo.Seconds(time.Duration(cmd.Duration).Seconds())}, err
	})
}
