// Package scenarios holds the ready scenario files: a city, and one for each paper, under the name of its study.
package scenarios

import (
	"embed"
	"strings"

	"github.com/ndnroam/ndnroam/replay"
)

//go:embed *.toml
var files embed.FS

// City names the scenario to start from.
const City = "city"

// Text returns the file of a scenario, or "" if there is none of that name.
func Text(name string) string {
	content, _ := files.ReadFile(name + ".toml")
	return string(content)
}

// Parse reads a scenario.
func Parse(name string) (replay.Scenario, error) {
	return replay.ParseScenario(name+".toml", strings.NewReader(Text(name)))
}
