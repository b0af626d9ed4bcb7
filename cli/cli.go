// Package cli is the ndnroam command. Call [Main] from a program of your own to
// have run, sweep, tune, serve and the report with your policies beside ours.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"reflect"
	"strings"
	"syscall"
	"time"
	_ "time/tzdata" // so that traces have their time zones on any machine

	"github.com/alecthomas/kong"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/cli/internal/scenarios"
	"github.com/ndnroam/ndnroam/cli/internal/studies"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio"
)

type commands struct {
	Run       runCommand       `cmd:"" help:"Replay traces or a scenario, and compare policies."`
	Init      initCommand      `cmd:"" help:"Print a commented scenario to start from."`
	Sweep     sweepCommand     `cmd:"" help:"Run a grid of settings into a folder, and resume after a kill."`
	Merge     mergeCommand     `cmd:"" help:"Turn a sweep's folder into a tidy CSV and a report."`
	Tune      tuneCommand      `cmd:"" help:"Find the best policy and settings for a goal."`
	Serve     serveCommand     `cmd:"" help:"Run a policy in a live caching forwarder."`
	League    leagueCommand    `cmd:"" help:"Set every policy against the others on five cities."`
	Reproduce reproduceCommand `cmd:"" help:"Run a paper's study, and judge its claims."`
	Inspect   inspectCommand   `cmd:"" help:"Say what files hold, and what would be dropped."`
	Contacts  contactsCommand  `cmd:"" help:"Print the contacts between nodes, as CSV."`
	Convert   convertCommand   `cmd:"" help:"Write tracks in another format."`
	Generate  generateCommand  `cmd:"" help:"Make synthetic tracks."`
	Policies  policiesCommand  `cmd:"" help:"List the policies, with their settings and sources."`
}

// A console is what a command reads and writes.
type console struct {
	ctx         context.Context
	in          io.Reader
	out, errOut io.Writer
	own         []Policy
	args        []string
}

func (c *console) print(s string) error {
	_, err := io.WriteString(c.out, s)
	return err
}

func printJSON[T any](c *console, value T) error {
	encoded, err := report.JSON(value)
	if err != nil {
		return err
	}
	return c.print(string(encoded))
}

// say writes lines for the person, beside the results.
func (c *console) say(prefix string, lines ...string) {
	for _, line := range lines {
		fmt.Fprintf(c.errOut, "%s: %s\n", prefix, text.Printable(line))
	}
}

// A usageError is a fault in the command line rather than in a file.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

const (
	exitFailure = 1
	exitUsage   = 2
)

// Main runs the command line in os.Args, and exits with its status: 0 for
// success, 1 for bad input or a failure, and 2 for bad usage.
func Main(own ...Policy) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	c := &console{ctx, os.Stdin, os.Stdout, os.Stderr, own, os.Args[1:]}
	context.AfterFunc(ctx, func() {
		// Work stops at its next check, but a read from a pipe would wait for ever.
		stop()
		time.Sleep(2 * time.Second)
		os.Exit(c.report(ctx.Err()))
	})
	os.Exit(c.execute(c.args))
}

func (c *console) execute(args []string) int {
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	parser, err := kong.New(grammarFor(args).Interface(), kong.Name("ndnroam"), kong.Writers(c.out, c.errOut),
		kong.Description("Caching policies for Named Data Networking among moving nodes, replayed over real traces."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}), kong.Vars{
			"formats": strings.Join(traceio.Formats(), ", "), "scenarios": strings.Join(scenarios.Names, ", "),
			"papers": strings.Join(studies.Names(), ", "),
		})
	if err != nil {
		return c.report(err)
	}
	command, err := parser.Parse(args)
	if err != nil {
		return c.report(usageError{err})
	}
	return c.report(command.Run(c))
}

// grammarFor returns new commands: only the one named, if one is, since building them all takes as long as a short replay.
func grammarFor(args []string) reflect.Value {
	for field := range reflect.TypeFor[commands]().Fields() {
		if len(args) > 0 && args[0] == strings.ToLower(field.Name) {
			return reflect.New(reflect.StructOf([]reflect.StructField{field}))
		}
	}
	return reflect.ValueOf(new(commands))
}

// report says what went wrong, and returns the exit status.
func (c *console) report(err error) int {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && len(joined.Unwrap()) == 1 {
		err = joined.Unwrap()[0]
	}
	// A fault in a setting has a file and a line put to it, unless it came from a flag.
	if fault, ok := errors.AsType[*settings.Error](err); ok && fault.Error() == err.Error() {
		key, problem, _ := strings.Cut(fault.Error(), ": ")
		err = usagef("--%s: %s", strings.ReplaceAll(key, "_", "-"), problem)
	}
	_, isUsage := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case c.ctx.Err() != nil:
		c.say("ndnroam", "interrupted")
	case isUsage:
		c.say("ndnroam", err.Error())
		fmt.Fprintln(c.errOut, `"ndnroam --help" and "ndnroam COMMAND --help" list what is taken.`)
		return exitUsage
	default:
		c.say("ndnroam", err.Error())
	}
	return exitFailure
}
