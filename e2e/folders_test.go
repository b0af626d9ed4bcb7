package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// refusal returns what a program says as it exits with 1.
func refusal(t *testing.T, program string, args ...string) string {
	t.Helper()
	var said strings.Builder
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stderr = &said
	fixture.Fails(t, command.Run(), "exit status 1")
	return said.String()
}

func TestASweepOwnsItsFolderUntilItDies(t *testing.T) {
	const seeds = "10000"
	out := t.TempDir()
	endless := []string{"sweep", "--duration", "1m", "--seeds", seeds, "--workers", "1", "--out", out}
	inShard := func(shard string) []string { return slices.Concat(endless, []string{"--shard", shard}) }
	even := begin(t, ndnroam, inShard("0/2")...)
	eventually(t, "a run is done", func() bool {
		_, err := os.Stat(filepath.Join(out, "runs", "0000000.json"))
		return err == nil
	})

	for _, clashing := range [][]string{endless, inShard("0/2"), inShard("4/6"), {"run", "--out", out}} {
		contains(t, "the refusal", refusal(t, ndnroam, clashing...), "in use by shard 0/2")
	}
	contains(t, "the refusal of another plan", refusal(t, ndnroam, append(inShard("1/2"), "--store", "3")...), "other settings")
	contains(t, "what merge says", refusal(t, ndnroam, "merge", out), "still at work")
	run(t, "", ndnroam, inShard("1/"+seeds)...)

	kill(even)
	run(t, "", ndnroam, inShard("0/"+seeds)...)
}

func TestAnArrayBeyondSlurmsLimitNamesTheFlag(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("a Slurm of its own needs root")
	}
	said := refusal(t, "unshare", "--net", "--uts", "./slurm.sh",
		ndnroam, "sweep", "--duration", "2s", "--seeds", "600", "--slurm", "--tasks", "1100", "--out", t.TempDir())
	// That is Slurm's default.
	contains(t, "the refusal", said, "MaxArraySize is 1001, so give --tasks 1001 or fewer")
}

// onAFullDisk takes a folder and a command. It runs that into the folder, fills the disk and runs it again with another seed.
const onAFullDisk = `
disk=$1
shift
mount -t tmpfs -o size=2m none "$disk" && "$@" --out "$disk/out" >/dev/null 2>&1 || exit 9
before=$(find "$disk/out" -type f | sort | xargs cat | cksum)
cat /dev/zero >"$disk/ballast" 2>/dev/null
TMPDIR=$disk "$@" --out "$disk/out" --seed 2
status=$?
[ "$before" = "$(find "$disk/out" -type f | sort | xargs cat | cksum)" ] || exit 8
exit $status`

func TestAFullDiskIsNamedAndCostsNothingThatWasFinished(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("a disk of its own needs root")
	}
	said := refusal(t, "unshare", "--mount", "sh", "-c", onAFullDisk, "sh", t.TempDir(), ndnroam, "run", "--duration", "10s")
	contains(t, "the error", said, "results.json: no space left on device; the disk is full")
}

func TestWhatDependsOnTheSystemBuildsElsewhere(t *testing.T) {
	for _, system := range []string{"windows", "darwin"} {
		run(t, fixture.Root(), "env", "CGO_ENABLED=0", "GOOS="+system, "go", "build",
			"./cli/internal/folderlock", "./cli/internal/atomicfile", "./cli/internal/terminal", "./cli/internal/version")
	}
}
