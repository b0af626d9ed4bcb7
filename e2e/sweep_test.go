package e2e

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func sweepArgs(out string, more ...string) []string {
	return append([]string{"sweep", "--duration", "3m", "--seeds", "3", "--vary", "store=5,20", "--policy", "lce+lru", "--policy", "roam", "--json", "--out", out}, more...)
}

func TestSlurmGivesTheBytesOfOneMachine(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("a Slurm of its own needs root")
	}
	here, there := t.TempDir(), filepath.Join(t.TempDir(), "it's 100% $(odd)")
	want := run(t, "", ndnroam, sweepArgs(here)...)

	// A folder where run 4 should go makes task 1 fail. The same command then does only that task.
	fixture.Check(t, os.MkdirAll(filepath.Join(there, "runs", "0000004.json"), 0o777))
	script := `block=$1 log=$2; shift 2; if "$@" >/dev/null 2>"$log"; then exit 9; fi; rmdir "$block"; "$@"`
	log := filepath.Join(t.TempDir(), "log")
	got := run(t, "", "unshare", slices.Concat([]string{"--net", "--uts", "./slurm.sh", "sh", "-c", script, "sh", filepath.Join(there, "runs", "0000004.json"), log, ndnroam},
		sweepArgs(there, "--slurm", "--tasks", "3"))...)
	contains(t, "the first try's log", string(fixture.Must(os.ReadFile(log))(t)), "task 1 failed")
	fixture.Equal(t, "the results are equal", got == want, true)
	for _, file := range []string{"results.csv", "report.html", "runs/0000004.json"} {
		fixture.Equal(t, file+" is equal", bytes.Equal(fixture.Must(os.ReadFile(filepath.Join(here, file)))(t), fixture.Must(os.ReadFile(filepath.Join(there, file)))(t)), true)
	}
}

func TestASweepResumesAfterAKill(t *testing.T) {
	out := t.TempDir()
	sweep := begin(t, ndnroam, sweepArgs(out, "--workers", "1")...)
	eventually(t, "a run is done", func() bool { return len(fixture.Must(filepath.Glob(filepath.Join(out, "runs", "*.json")))(t)) > 0 })
	kill(sweep)
	fixture.Equal(t, "the results are those of an unbroken sweep", run(t, "", ndnroam, sweepArgs(out)...) == run(t, "", ndnroam, sweepArgs(t.TempDir())...), true)
}

func TestAnInterruptStopsARun(t *testing.T) {
	command := exec.Command(ndnroam, "run", "--seeds", "10000")
	said := bufio.NewReader(fixture.Must(command.StderrPipe())(t))
	fixture.Check(t, command.Start())
	defer kill(command)
	fixture.Must(said.ReadString('\n'))(t)
	fixture.Check(t, command.Process.Signal(os.Interrupt))
	contains(t, "what it said", string(fixture.Must(io.ReadAll(said))(t)), "ndnroam: interrupted")
	fixture.Fails(t, command.Wait(), "exit status 1")
}
