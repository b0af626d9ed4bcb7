package e2e

import (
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
	examples := []struct {
		folder string
		args   []string
		want   string
	}{
		{
			folder: "./examples/forwarder",
			want:   "answer with the map",
		},
		{
			folder: "./examples/ownpolicy",
			args: []string{
				"sweep", "--duration", "1m", "--policy", "far", "--vary", "far.hops=1,3", "--out", t.TempDir(),
			},
			want: "far:hops=3",
		},
		{
			folder: "./examples/trace",
			args:   []string{fixture.Path(t, "data/sumo/grid-metres.fcd.xml")},
			want:   "roam satisfies",
		},
	}
	for _, example := range examples {
		args := append([]string{"run", example.folder}, example.args...)
		contains(t, example.folder, run(t, fixture.Root(), "go", args...), example.want)
	}
}

func TestTunePrintsAProgramThatRuns(t *testing.T) {
	var advice struct{ Winner, Code string }
	runForJSON(t, &advice, "tune", "--duration", "2m", "--json")
	contains(t, "the code", advice.Code, strconv.Quote(advice.Winner))
	runProgram(t, advice.Code)
}

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	localLink = regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
)

// TestTheManual runs every sh and go block of the docs, each page in one clean clone, and follows their links.
// A command that takes long, or needs what a user brings, is in a console block instead.
func TestTheManual(t *testing.T) {
	clone := repository(t)
	t.Setenv("PATH", filepath.Dir(ndnroam)+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("GOFLAGS", "-trimpath") // so that the build cache serves the clone

	pages := strings.Fields(run(t, clone, "git", "ls-files", "*.md"))
	for _, page := range pages {
		t.Run(page, func(t *testing.T) {
			path := filepath.Join(clone, page)
			content := readFile(t, path)
			followLinks(t, filepath.Dir(path), content)
			for _, match := range codeBlock.FindAllStringSubmatch(content, -1) {
				language, code := match[1], match[2]
				runBlock(t, clone, language, code)
			}
		})
	}
}

func followLinks(t *testing.T, folder, page string) {
	prose := codeBlock.ReplaceAllString(page, "")
	for _, target := range captures(localLink, prose) {
		fixture.Must(os.Stat(filepath.Join(folder, target)))(t)
	}
}

func runBlock(t *testing.T, clone, language, code string) {
	switch language {
	case "sh":
		runAlreadyByCI := code == "go test ./...\n"
		if !runAlreadyByCI {
			run(t, clone, "bash", "-euo", "pipefail", "-c", code)
		}
	case "go":
		runProgram(t, asProgram(t, code))
	case "toml":
		run(t, "", ndnroam, "run", "--duration", "10s", fixture.Write(t, "scenario.toml", code))
	}
}

// asProgram gives bare statements a main function, and the imports that they need.
func asProgram(t *testing.T, code string) string {
	if strings.HasPrefix(code, "package ") {
		return code
	}
	source := "package main\nfunc main() {\n" + code + "}\n"
	withImports := fixture.Must(imports.Process("main.go", []byte(source), nil))(t)
	return string(withImports)
}
