package e2e

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// The caps are options of ulimit. Of address space, Go and the C library take about 1.9 GB before the heap has any.
const (
	fourGB    = "-v 4000000"
	smallHeap = "-d 400000"
)

// capped returns the command under test, with a cap on its memory and a time limit that only a hang would meet.
func capped(t *testing.T, memory, commandLine string) *exec.Cmd {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux holds a process to these caps")
	}
	ctx, stop := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(stop)
	command := exec.CommandContext(ctx, "sh", "-c", "ulimit "+memory+` && exec "$0" `+commandLine, ndnroam)
	command.Dir = folderOfExtremes(t)
	command.Env = append(command.Environ(), "GOMAXPROCS=2") // so that the threads take as much on any machine
	return command
}

const wiredScenario = `
duration = "%s"
groups = [{ name = "users", count = %d, store = %d, roles = ["consumer"] }, { name = "origin", count = 1, roles = ["producer"] }]
wires = [{ from = "users", to = "origin" }]
contents = [{ count = %d }]
requests = [{ rate = %g, zipf = 0, lifetime = "100ms" }]
`

// echoes is a scenario whose beacons each stay on the air for an hour.
const echoes = `
radios = [{ standard = "ideal", delay = "1h" }]
groups = [{ at = [[0, 0], [1, 0]], radios = ["ideal"] }]
beacons = [{ period = "1us" }]
`

func folderOfExtremes(t *testing.T) string {
	folder := t.TempDir()
	city := run(t, "", ndnroam, "init")
	for name, content := range map[string]string{
		"nodes.toml":        strings.Replace(city, "nodes = 80", "nodes = 100000", 1),
		"rate.toml":         strings.Replace(city, "rate = 0.2", "rate = 1e6", 1),
		"contents.toml":     fmt.Sprintf(wiredScenario, "10s", 10, 20, 10_000_000, 1.0),
		"one-consumer.toml": fmt.Sprintf(wiredScenario, "2h", 1, 20, 1000, 1e6),
		"stores.toml":       fmt.Sprintf(wiredScenario, "100s", 50, 1_000_000, 100_000, 100.0),
		"echoes.toml":       echoes,
		"depot.csv":         depot(5000),
		"vast-depot.csv":    depot(20_000),
	} {
		writeFile(t, filepath.Join(folder, name), content)
	}
	return folder
}

// depot parks vehicles within 100 m of each other for an hour.
func depot(vehicles int) string {
	var table strings.Builder
	table.WriteString("id,time,x,y\n")
	for i := range vehicles {
		for at := 0; at <= 3600; at += 600 {
			fmt.Fprintf(&table, "v%d,%d,%d,%d\n", i, at, 1000+i%67, 1000+i%71)
		}
	}
	return table.String()
}

// outcome runs a command to its end.
func outcome(command *exec.Cmd) (output, complaints string, status int) {
	var out, errOut bytes.Buffer
	command.Stdout = &out
	command.Stderr = &errOut
	_ = command.Run() // the status tells
	return out.String(), errOut.String(), command.ProcessState.ExitCode()
}

func matches(t *testing.T, what, text, pattern string) {
	t.Helper()
	if !regexp.MustCompile(pattern).MatchString(text) {
		t.Errorf("%s does not match %s:\n%.2000s", what, pattern, text)
	}
}

func TestWhatFitsUnderTheCapRuns(t *testing.T) {
	for _, commandLine := range []string{
		"run --duration 1m --store 50000 --policy roam",
		"run --duration 1m --store 9223372036854775807 --policy roam --policy tinylfu+s3fifo --policy cedo --policy ocp",
		"run --duration 1m --store 4000000000000000000 --workers 9223372036854775807",
		"run contents.toml --policy lce+lru",
	} {
		output, complaints, status := outcome(capped(t, fourGB, commandLine))
		fixture.Equal(t, "the status of "+commandLine+" after "+complaints, status, 0)
		contains(t, commandLine, output, "satisfied")
	}
}

func TestWhatWouldNotFitIsRefused(t *testing.T) {
	for commandLine, remedy := range map[string]string{
		"run --duration 8760h":                   "tracks .* shorten the duration",
		"run --duration 2500h":                   "contacts, so shorten the duration",
		"tune --duration 8760h":                  "shorten the duration",
		"sweep --duration 8760h --out runs":      "shorten the duration",
		"generate --duration 8760h --nodes 1000": "shorter duration",
		"run nodes.toml":                         "fewer nodes",
		"run rate.toml --duration 1m":            "lower rate or lifetime",
		"run --seeds 100000 --json":              "lower --seeds",
		"run --trace vast-depot.csv --range 150": "smaller range",
		"contacts vast-depot.csv --range 150":    "smaller range",
	} {
		output, complaints, status := outcome(capped(t, fourGB, commandLine))
		matches(t, commandLine, complaints, `would take about [\d.]+ [GT]B .* 4\.1 GB that ulimit -v allows; .*`+remedy)
		fixture.Equal(t, "the output of "+commandLine, output, "")
		fixture.Equal(t, "whether "+commandLine+" fails", status > 0, true)
	}
}

func TestWhatOutgrowsItsEstimateEndsInAnError(t *testing.T) {
	_, complaints, status := outcome(capped(t, smallHeap, "run echoes.toml --policy lce+lru"))
	matches(t, "the error", complaints, `the memory ran out: .* ulimit -d allows; .* timers, so lower .*delay`)
	fixture.Equal(t, "the status", status, 1)
}

func TestFewerWorkersGiveTheSameResults(t *testing.T) {
	for _, commandLine := range []string{"run stores.toml --json", "sweep stores.toml --json --out runs"} {
		want, _, _ := outcome(capped(t, "-d unlimited", commandLine))
		got, complaints, status := outcome(capped(t, smallHeap, commandLine))
		fixture.Equal(t, "the status of "+commandLine, status, 0)
		contains(t, commandLine, complaints, "1 run at a time")
		fixture.Equal(t, "whether the results of "+commandLine+" are the same", got == want, true)
	}
}

// Each of these takes hours, and is stopped once it has said so.
func TestLongJobsSayHowLong(t *testing.T) {
	for commandLine, doing := range map[string]string{
		"run --seeds 100000":                "replaying",
		"run --seeds 100000 --bounds":       "bounds",
		"sweep --seeds 100000 --out runs":   "sweeping",
		"tune --seeds 100000":               "tuning",
		"run one-consumer.toml":             "replaying",
		"run --trace depot.csv --range 150": "replaying",
	} {
		t.Run(commandLine, func(t *testing.T) {
			t.Parallel()
			word := regexp.MustCompile(`^` + doing + `.*: \d+%, about [\d,]+ (min|h|days|years) left$`)
			var output bytes.Buffer
			command := capped(t, fourGB, commandLine)
			command.Stdout = &output
			complaints := bufio.NewScanner(fixture.Must(command.StderrPipe())(t))
			fixture.Check(t, command.Start())

			var said []string
			for complaints.Scan() {
				said = append(said, complaints.Text())
				if word.MatchString(complaints.Text()) {
					kill(command)
					fixture.Equal(t, "the output", output.String(), "")
					return
				}
			}
			kill(command)
			t.Errorf("it said only %q", said[:min(len(said), 20)])
		})
	}
}
