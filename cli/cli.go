// Package cli is the ndnroam command. Call [Main] from a program of your own to
// have run, sweep, tune, serve and the report with your policies beside ours.
package cli

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"reflect"
	"strings"
	"syscall"
	"time"
	_ "time/tzdata" // so that traces have their time zones on any machine

	"github.com/alecthomas/kong"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/cli/internal/studies"
	"github.com/ndnroam/ndnroam/cli/internal/terminal"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/uses"
	"github.com/ndnroam/ndnroam/traceio"
)

// commands is the table of commands. Each is in the file of its name.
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

	Version versionFlag `help:"Print the version, which results record."`
}

// Main runs the command line in os.Args, and exits with its status: 0 for
// success, 1 for bad input or a failure, and 2 for bad usage.
func Main(own ...Policy) {
	ctx, stopCatchingSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	memory.PaceCollector()
	c := &console{
		ctx:    withMeter(ctx, os.Stderr),
		in:     os.Stdin,
		out:    terminal.Guard(os.Stdout),
		errOut: os.Stderr,
		own:    own,
		args:   os.Args[1:],
	}
	context.AfterFunc(ctx, func() {
		// Work stops at its next check, but a read from a pipe would wait for ever.
		const grace = 2 * time.Second
		stopCatchingSignals()
		time.Sleep(grace)
		os.Exit(c.conclude(ctx.Err()))
	})

	err := c.execute()
	os.Exit(c.conclude(err))
}

const description = "Caching policies for Named Data Networking among moving nodes, replayed over real traces."

func (c *console) execute() error {
	args := c.args
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	if len(args) > 0 && args[0] == "version" {
		args = []string{"--version"}
	}

	parser, err := kong.New(grammarFor(args),
		kong.Name("ndnroam"),
		kong.Description(description),
		kong.Writers(os.Stdout, c.errOut), // help goes by the width of the terminal itself
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		choices(),
	)
	if err != nil {
		return err
	}
	command, err := parser.Parse(args)
	if failed, cannotPrint := errors.AsType[*fs.PathError](err); cannotPrint {
		return failed
	}
	if err != nil {
		return usageError{error: err}
	}
	c.noteFlags(command)
	defer c.releaseFolders()
	return cmp.Or(command.Run(c), c.postponed)
}

// grammarFor returns new commands: only the one named, if one is,
// since building them all takes as long as a short replay.
func grammarFor(args []string) any {
	for field := range reflect.TypeFor[commands]().Fields() {
		if len(args) > 0 && args[0] == strings.ToLower(field.Name) {
			oneCommand := reflect.StructOf([]reflect.StructField{field})
			return reflect.New(oneCommand).Interface()
		}
	}
	return new(commands)
}

// choices are the lists that the tags of flags name as ${…}. Each comes from the table that owns it.
func choices() kong.Vars {
	return kong.Vars{
		"formats":        strings.Join(traceio.Formats(), ", "),
		"output_formats": strings.Join(traceio.OutputFormats(), "|"),
		"scenarios":      strings.Join(scenarioNames(), ", "),
		"papers":         strings.Join(studies.Names(), ", "),
		"goals":          oneOf(metrics.GoalNames()),
		"uses":           oneOf(uses.Names()),
	}
}

// oneOf writes two or more names as "a, b or c".
func oneOf(names []string) string {
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
