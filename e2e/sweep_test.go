package e2e

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func sweepArgs(out string, more ...string) []string {
	args := []string{
		"sweep", "--duration", "3m", "--seeds", "3", "--vary", "store=5,20",
		"--policy", "lce+lru", "--policy", "roam", "--json", "--out", out,
	}
	return append(args, more...)
}

// failThenResume takes a folder that is in the way, a log and a command.
// The command must fail, and is run again once the folder is gone.
const failThenResume = `
block=$1 log=$2
shift 2
if "$@" >/dev/null 2>"$log"; then exit 9; fi
rmdir "$block"
"$@"`

func TestSlurmGivesTheBytesOfOneMachine(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("a Slurm of its own needs root")
	}
	here := t.TempDir()
	want := run(t, "", ndnroam, sweepArgs(here)...)

	// A folder where run 4 should go makes task 1 fail. The same command then does only that task.
	there := filepath.Join(t.TempDir(), "it's 100% $(odd)")
	block := filepath.Join(there, "runs", "0000004.json")
	fixture.Check(t, os.MkdirAll(block, 0o777))
	log := filepath.Join(t.TempDir(), "log")
	args := slices.Concat(
		[]string{"--net", "--uts", "./slurm.sh"},
		[]string{"sh", "-c", failThenResume, "sh", block, log, ndnroam},
		sweepArgs(there, "--slurm", "--tasks", "3"),
	)
	got := run(t, "", "unshare", args...)

	contains(t, "the first try's log", readFile(t, log), "task 1 failed")
	fixture.Equal(t, "the results are equal", got == want, true)
	for _, file := range []string{"results.csv", "report.html", "runs/0000004.json"} {
		ofOneMachine := readFile(t, filepath.Join(here, file))
		ofSlurm := readFile(t, filepath.Join(there, file))
		fixture.Equal(t, file+" is equal", ofSlurm == ofOneMachine, true)
	}
}

func TestASweepResumesAfterAKill(t *testing.T) {
	out := t.TempDir()
	sweep := begin(t, ndnroam, sweepArgs(out, "--workers", "1")...)
	eventually(t, "a run is done", func() bool {
		runs := fixture.Must(filepath.Glob(filepath.Join(out, "runs", "*.json")))(t)
		return len(runs) > 0
	})
	kill(sweep)

	resumed := run(t, "", ndnroam, sweepArgs(out)...)
	unbroken := run(t, "", ndnroam, sweepArgs(t.TempDir())...)
	fixture.Equal(t, "the results are those of an unbroken sweep", resumed == unbroken, true)
}

func TestAnInterruptStopsARun(t *testing.T) {
	command := exec.Command(ndnroam, "run", "--seeds", "10000")
	said := bufio.NewReader(fixture.Must(command.StderrPipe())(t))
	fixture.Check(t, command.Start())
	defer kill(command)

	// Once it has said a line, it is catching signals.
	fixture.Must(said.ReadString('\n'))(t)
	fixture.Check(t, command.Process.Signal(os.Interrupt))

	lastWords := fixture.Must(io.ReadAll(said))(t)
	contains(t, "what it said", string(lastWords), "ndnroam: interrupted")
	fixture.Fails(t, command.Wait(), "exit status 1")
}
