package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/imports"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// runProgram runs Go source inside this module, where the SDK can be imported.
func runProgram(t *testing.T, source string) string {
	return run(t, "", "go", "run", fixture.Write(t, "main.go", source))
}

func TestExamples(t *testing.T) {
	for want, args := range map[string][]string{
		"answer with the map": {"./examples/forwarder"},
		"far:hops=3":          {"./examples/ownpolicy", "sweep", "--duration", "1m", "--policy", "far", "--vary", "far.hops=1,3", "--out", t.TempDir()},
		"roam satisfies":      {"./examples/trace", fixture.Path(t, "data/sumo/grid-metres.fcd.xml")},
	} {
		contains(t, args[0], run(t, fixture.Root(), "go", append([]string{"run"}, args...)...), want)
	}
}

func TestTunePrintsAProgramThatRuns(t *testing.T) {
	var advice struct{ Winner, Code string }
	fixture.Check(t, json.Unmarshal([]byte(run(t, "", ndnroam, "tune", "--duration", "2m", "--json")), &advice))
	contains(t, "the code", advice.Code, strconv.Quote(advice.Winner))
	runProgram(t, advice.Code)
}

var (
	block = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	link  = regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
)

// TestTheManual runs every sh and go block of the docs, each page in one clean clone, and follows their links.
// A command that takes long, or needs what a user brings, is in a console block instead.
func TestTheManual(t *testing.T) {
	clone := repository(t)
	t.Setenv("PATH", filepath.Dir(ndnroam)+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("GOFLAGS", "-trimpath") // so that the build cache serves the clone
	for page := range strings.FieldsSeq(run(t, clone, "git", "ls-files", "*.md")) {
		t.Run(page, func(t *testing.T) {
			content := string(fixture.Must(os.ReadFile(filepath.Join(clone, page)))(t))
			for _, match := range link.FindAllStringSubmatch(block.ReplaceAllString(content, ""), -1) {
				fixture.Must(os.Stat(filepath.Join(clone, filepath.Dir(page), match[1])))(t)
			}
			for _, match := range block.FindAllStringSubmatch(content, -1) {
				switch kind, code := match[1], match[2]; {
				case kind == "sh" && code != "go test ./...\n": // which CI has run already
					run(t, clone, "bash", "-euo", "pipefail", "-c", code)
				case kind == "go" && strings.HasPrefix(code, "package "):
					runProgram(t, code)
				case kind == "go":
					runProgram(t, string(fixture.Must(imports.Process("main.go", []byte("package main\nfunc main() {\n"+code+"}\n"), nil))(t)))
				case kind == "toml":
					run(t, "", ndnroam, "run", "--duration", "10s", fixture.Write(t, "scenario.toml", code))
				}
			}
		})
	}
}
