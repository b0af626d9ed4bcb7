package traceio_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
)

const (
	ourPackage    = "github.com/ndnroam/ndnroam/traceio"
	formatsFolder = ourPackage + "/internal/formats/"
)

// importsByPackage maps traceio and each package below it to its imports.
func importsByPackage(t *testing.T) map[string][]string {
	command := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	listing := fixture.Must(command.Output())(t)
	imports := map[string][]string{}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		imports[paths[0]] = paths[1:]
	}
	return imports
}

// formatOf returns the folder of the format that a package is or lies in.
func formatOf(importPath string) (folder string, isFormat bool) {
	rest, isFormat := strings.CutPrefix(importPath, formatsFolder)
	if !isFormat {
		return "", false
	}
	folder, _, _ = strings.Cut(rest, "/")
	return folder, true
}

func TestOnlyTheTableImportsAFormat(t *testing.T) {
	for importer, imports := range importsByPackage(t) {
		if importer == ourPackage {
			continue
		}
		own, _ := formatOf(importer)
		for _, imported := range imports {
			if other, isFormat := formatOf(imported); isFormat && other != own {
				t.Errorf("%s imports the format %s; move what they share to a layer", importer, other)
			}
		}
	}
}

func TestEveryFormatHasARow(t *testing.T) {
	folders := fixture.Must(os.ReadDir("internal/formats"))(t)
	fixture.Equal(t, "rows in the table of formats", len(traceio.Formats()), len(folders))
}
