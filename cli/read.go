package cli

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/traceio"
)

// readFlags are the flags of every command that reads traces.
type readFlags struct {
	From       string  `group:"Reading traces" placeholder:"T" help:"Start of the window: 09:00, a date and time, or seconds on the trace's clock."`
	To         string  `group:"Reading traces" placeholder:"T" help:"End of the window."`
	Date       string  `group:"Reading traces" placeholder:"YYYY-MM-DD" help:"The day to read."`
	Timezone   string  `group:"Reading traces" placeholder:"ZONE" help:"Zone of the window, and of times without one, such as Europe/Rome."`
	Format     string  `group:"Reading traces" placeholder:"NAME" help:"Format, in place of recognition by content: ${formats}."`
	Columns    string  `group:"Reading traces" placeholder:"id=1,time=2,…" help:"A table's columns, by number from 1 or by heading."`
	Units      string  `group:"Reading traces" placeholder:"degrees|metres" help:"What x and y are in."`
	Encoding   string  `group:"Reading traces" placeholder:"NAME" help:"Code page of a file that is not Unicode."`
	DateOrder  string  `group:"Reading traces" placeholder:"dmy|mdy|ymd" help:"How to read dates such as 03/04/2015."`
	TimeForm   string  `group:"Reading traces" placeholder:"NAME" help:"What times that are plain numbers are: seconds, milliseconds, minutes, hhmmss, days (a spreadsheet's) and others."`
	RouteTypes string  `group:"Reading traces" placeholder:"bus,tram,…" help:"The kinds of route to keep of a timetable."`
	Gaps       string  `group:"Reading traces" placeholder:"absent|hold|interpolate" help:"Where a node is during a long gap (default absent)."`
	MaxGap     length  `group:"Reading traces" placeholder:"10m" help:"The longest time between fixes that is not a gap."`
	MaxSpeed   float64 `group:"Reading traces" placeholder:"200" help:"Speed in km/h above which a step is a fault."`
	Strict     bool    `group:"Reading traces" help:"Stop at a damaged row, rather than count it."`
}

// over returns options with the flags that were given laid over them.
func (f readFlags) over(o traceio.Options) traceio.Options {
	format := strings.ToLower(f.Format)
	units := strings.Replace(f.Units, "meters", "metres", 1)

	o.From = cmp.Or(f.From, o.From)
	o.To = cmp.Or(f.To, o.To)
	o.Date = cmp.Or(f.Date, o.Date)
	o.Timezone = cmp.Or(f.Timezone, o.Timezone)
	o.Format = cmp.Or(format, o.Format)
	o.Columns = cmp.Or(f.Columns, o.Columns)
	o.Units = cmp.Or(units, o.Units)
	o.Encoding = cmp.Or(f.Encoding, o.Encoding)
	o.DateOrder = cmp.Or(f.DateOrder, o.DateOrder)
	o.TimeForm = cmp.Or(f.TimeForm, o.TimeForm)
	o.RouteTypes = cmp.Or(f.RouteTypes, o.RouteTypes)
	o.Gaps = cmp.Or(f.Gaps, o.Gaps)
	o.MaxGap = cmp.Or(time.Duration(f.MaxGap), o.MaxGap)
	o.MaxSpeed = cmp.Or(f.MaxSpeed, o.MaxSpeed)
	o.Strict = f.Strict || o.Strict
	return o
}

// traceFiles are the arguments of the commands that read files into one trace.
type traceFiles struct {
	Files []string `arg:"" name:"file" help:"Traces, folders of them, or - for standard input."`
	readFlags
}

func (t *traceFiles) read(c *console) (*traceio.Trace, error) {
	show, end := c.progress("reading")
	options := t.over(traceio.Options{Stdin: c.in, Progress: show})
	var trace *traceio.Trace
	err := c.guarded("read less, with --from and --to", func(ctx context.Context) (err error) {
		trace, err = traceio.Read(ctx, t.Files, options)
		return err
	})
	end()
	if err != nil {
		return nil, err
	}
	c.sayNotes(trace.Notes, trace.Warnings)
	for _, key := range trace.Unused {
		c.unused("these files have no use for it", settings.FlagOf(key))
	}
	return trace, nil
}
