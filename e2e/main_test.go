package e2e

import (
	"bytes"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// ndnroam is the path of the command under test.
var ndnroam string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "ndnroam")
	if err != nil {
		log.Fatal(err)
	}
	ndnroam = filepath.Join(folder, "ndnroam")
	if output, err := exec.Command("go", "build", "-C", fixture.Root(), "-o", ndnroam, "./cmd/ndnroam").CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, output)
	}
	status := m.Run()
	if err := os.RemoveAll(folder); err != nil {
		log.Fatal(err)
	}
	os.Exit(status)
}

// run returns the standard output of a program, and stops the test if it fails.
func run(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stderr = folder, &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, output, &complaints)
	}
	return string(output)
}

func contains(t *testing.T, what, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%s lacks %q:\n%.2000s", what, part, text)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > 30*time.Second {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// begin starts a program, which is killed when the test ends.
func begin(t *testing.T, program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	fixture.Check(t, command.Start())
	t.Cleanup(func() { kill(command) })
	return command
}

// kill does nothing to a program that has ended.
func kill(command *exec.Cmd) { _, _ = command.Process.Kill(), command.Wait() }
