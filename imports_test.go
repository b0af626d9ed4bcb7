package ndnroam_test

import (
	"cmp"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

const (
	module = "github.com/ndnroam/ndnroam"
	root   = "the root"
)

// layers lists the top folders. A package imports only from its own folder and from the layers below it,
// so folders of one layer know nothing of each other.
// What they share in internal/ has rules of its own.
var layers = [][]string{
	{"cmd", "examples"},
	{"cli"},
	{root},
	{"replay"},
	{"coordination"},
	{"admission", "replacement"},
	{"estimators"},
	{"traceio"},
	{"ndnlp"},
	{"ndncache", "geo"},
}

// policyPackages are those that a forwarder imports.
var policyPackages = []string{
	".", "./ndncache/...", "./ndnlp", "./admission", "./replacement", "./estimators", "./coordination/...",
}

// goList returns the lines that go list prints for a template.
func goList(t *testing.T, template string, args ...string) []string {
	command := exec.Command("go", append([]string{"list", "-f", template}, args...)...)
	output := fixture.Must(command.Output())(t)
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

// dependencies returns the packages and all that they need, but for the standard library.
func dependencies(t *testing.T, packages ...string) []string {
	return goList(t, "{{if not .Standard}}{{.ImportPath}}{{end}}", append([]string{"-deps"}, packages...)...)
}

// allImports maps each of our packages among those listed to all that it imports, tests aside.
// Its own path starts from the checkout, so the root's is empty.
func allImports(t *testing.T, args ...string) map[string][]string {
	imports := map[string][]string{}
	for _, line := range goList(t, `{{.ImportPath}} {{join .Imports " "}}`, args...) {
		paths := strings.Fields(line)
		if importer, isOurs := localPath(paths[0]); isOurs {
			imports[importer] = paths[1:]
		}
	}
	return imports
}

// ourImports maps each of our packages to those of ours that it imports, with paths from the checkout.
func ourImports(t *testing.T) map[string][]string {
	imports := map[string][]string{}
	for importer, paths := range allImports(t, "./...") {
		var ours []string
		for _, path := range paths {
			if local, isOurs := localPath(path); isOurs {
				ours = append(ours, local)
			}
		}
		imports[importer] = ours
	}
	return imports
}

func localPath(path string) (local string, isOurs bool) {
	rest, isOurs := strings.CutPrefix(path, module)
	return strings.TrimPrefix(rest, "/"), isOurs
}

func topFolder(local string) string {
	if local == "" {
		return root
	}
	top, _, _ := strings.Cut(local, "/")
	return top
}

// isTestKit reports whether a package is there for tests, ours or a user's.
func isTestKit(local string) bool {
	kits := []string{"internal/fixture", "internal/fixture/mesh", "ndncache/policytest", "traceio/internal/tracetest"}
	return slices.Contains(kits, local)
}

func layerOf(t *testing.T, folder string) int {
	layer := slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, folder) })
	if layer < 0 {
		t.Fatalf("%s is in no layer; add it here and to docs/architecture.md", folder)
	}
	return layer
}

func TestImportsRunDownTheLayers(t *testing.T) {
	for importer, imports := range ourImports(t) {
		from := topFolder(importer)
		if from == "internal" || isTestKit(importer) {
			continue
		}
		layer := layerOf(t, from)
		for _, imported := range imports {
			to := topFolder(imported)
			if to == from || to == "internal" {
				continue
			}
			if layerOf(t, to) <= layer {
				t.Errorf("%s imports %s, which is not in a layer below it", importer, to)
			}
		}
	}
}

func TestOnlyTestsImportTestKits(t *testing.T) {
	for importer, imports := range ourImports(t) {
		for _, imported := range imports {
			if isTestKit(imported) && !isTestKit(importer) {
				t.Errorf("%s imports %s, which is for tests", importer, imported)
			}
		}
	}
}

func TestSharedCodeLiesUnderItsUsers(t *testing.T) {
	above := []string{root, "cli", "replay", "traceio", "coordination"}
	for importer, imports := range ourImports(t) {
		if topFolder(importer) != "internal" || isTestKit(importer) {
			continue
		}
		for _, imported := range imports {
			if slices.Contains(above, topFolder(imported)) {
				t.Errorf("%s imports from %s; move it to the internal folder of its owner", importer, topFolder(imported))
			}
		}
	}
}

func TestSharedCodeHasSeveralOwners(t *testing.T) {
	imports := ourImports(t)
	owners := map[string][]string{}
	var own func(owner, local string)
	own = func(owner, local string) {
		for _, imported := range imports[local] {
			if topFolder(imported) == "internal" && !slices.Contains(owners[imported], owner) {
				owners[imported] = append(owners[imported], owner)
				own(owner, imported)
			}
		}
	}
	for local := range imports {
		if topFolder(local) != "internal" {
			own(topFolder(local), local)
		}
	}
	for local := range imports {
		if topFolder(local) == "internal" && !isTestKit(local) && len(owners[local]) < 2 {
			t.Errorf("%s is used only by %q; move it there", local, owners[local])
		}
	}
}

func TestPolicyPackagesAreLight(t *testing.T) {
	for _, path := range dependencies(t, policyPackages...) {
		_, isOurs := localPath(path)
		if !isOurs && path != "github.com/cespare/xxhash/v2" {
			t.Errorf("a policy package imports %s", path)
		}
	}
}

func TestPoliciesImportNoIO(t *testing.T) {
	forbidden := []string{"os", "os/exec", "io/fs", "net", "net/http", "syscall", "log", "log/slog", "crypto/rand"}
	for importer, imports := range allImports(t, append([]string{"-deps"}, policyPackages...)...) {
		for _, imported := range imports {
			if slices.Contains(forbidden, imported) {
				t.Errorf("%s imports %s, and a policy does no I/O", cmp.Or(importer, root), imported)
			}
		}
	}
}

func TestTheEngineKnowsNoPolicy(t *testing.T) {
	policyFolders := []string{root, "admission", "replacement", "estimators", "coordination"}
	for _, path := range dependencies(t, "./replay/...") {
		local, isOurs := localPath(path)
		if isOurs && slices.Contains(policyFolders, topFolder(local)) {
			t.Errorf("replay imports %s", path)
		}
	}
}
