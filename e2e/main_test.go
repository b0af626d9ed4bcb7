package e2e

import (
	"bytes"
	"encoding/json"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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
	build := exec.Command("go", "build", "-C", fixture.Root(), "-o", ndnroam, "./cmd/ndnroam")
	if output, err := build.CombinedOutput(); err != nil {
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
	command.Dir = folder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, output, &complaints)
	}
	return string(output)
}

// runForJSON runs the command under test, and decodes what it prints.
func runForJSON(t *testing.T, into any, args ...string) {
	t.Helper()
	output := run(t, "", ndnroam, args...)
	fixture.Check(t, json.Unmarshal([]byte(output), into))
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	return string(fixture.Must(os.ReadFile(path))(t))
}

// writeFile writes a file, and makes its folder if need be.
func writeFile(t *testing.T, path, content string) {
	t.Helper()
	fixture.Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	fixture.Check(t, os.WriteFile(path, []byte(content), 0o666))
}

// captures returns a pattern's first group in each of its matches.
func captures(pattern *regexp.Regexp, text string) []string {
	var groups []string
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

func contains(t *testing.T, what, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%s lacks %q:\n%.2000s", what, part, text)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(30 * time.Second)
	for !holds() {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
		time.Sleep(20 * time.Millisecond)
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
func kill(command *exec.Cmd) {
	_ = command.Process.Kill()
	_ = command.Wait()
}
