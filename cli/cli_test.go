package cli_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ndnroam/ndnroam/cli"
	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ndnroam": func() { cli.Main() }})
}

// TestScripts runs the commands as a user would. In a script, "status N ARGS" is ndnroam with that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("RELEASED", filepath.Join(fixture.Root(), "cli", "testdata", "released"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status":      expectStatus,
			"noteversion": noteVersion,
			"units":       printUnits,
		},
	})
}

func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	want, commandLine := args[0], args[1:]
	err := ts.Exec("ndnroam", commandLine...)
	exit, failed := errors.AsType[*exec.ExitError](err)
	if !failed || strconv.Itoa(exit.ExitCode()) != want {
		ts.Fatalf("got %v, want the exit status %s", err, want)
	}
}

// noteVersion sets $VERSION to what --version has just printed.
func noteVersion(ts *testscript.TestScript, _ bool, _ []string) {
	printed := strings.TrimSpace(ts.ReadFile("stdout"))
	ts.Setenv("VERSION", strings.TrimPrefix(printed, "ndnroam "))
}

// printUnits prints where the fixed nodes of a sweep's map stand.
func printUnits(ts *testscript.TestScript, _ bool, args []string) {
	var stored struct{ Map report.Map }
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &stored))
	for _, node := range stored.Map.Nodes {
		if !node.Mobile {
			fmt.Fprintln(ts.Stdout(), node.Paths)
		}
	}
}

var realTraces = []string{
	"porto/*",
	"gps/*",
	"gtfs/*",
	"bonnmotion/*.gz",
	"ns2/*movements",
	"ns2/scen*",
	"one/*",
	"sumo/*",
}

// flagsByTrace is for the files that have no headings, start with a gap, or would take long whole.
var flagsByTrace = map[string][]string{
	"dublin-buses.csv":          {"--columns", "id=13,time=1,lon=9,lat=10"},
	"korita-zbevnica.gpx":       {"--from", "09:49"},
	"stcp-gtfs.zip":             {"--from", "09:00", "--to", "09:05"},
	"sao-paulo.zip":             {"--from", "09:00", "--to", "09:05"},
	"waypoint2000.movements.gz": {"--to", "5"},
	"waypoint200.movements.gz":  {"--to", "5"},
}

func TestEveryRealTraceGoesThrough(t *testing.T) {
	fixture.Long(t)
	data := fixture.Path(t, "data")
	for _, pattern := range realTraces {
		files := fixture.Must(filepath.Glob(filepath.Join(data, pattern)))(t)
		for _, file := range files {
			t.Run(filepath.Base(file), func(t *testing.T) {
				t.Parallel()
				goesThrough(t, file)
			})
		}
	}
}

func goesThrough(t *testing.T, file string) {
	commands := []struct {
		args []string
		want string
	}{
		{args: []string{"inspect", file}, want: "points"},
		{args: []string{"contacts", "--range", "50", file}, want: "a,b,up,down\n"},
		{args: []string{"run", "--duration", "20s", "--trace", file}, want: "lce+lru"},
	}
	for _, c := range commands {
		args := slices.Concat(c.args, flagsByTrace[filepath.Base(file)])
		output, err := exec.Command("ndnroam", args...).CombinedOutput()
		if err != nil || !bytes.Contains(output, []byte(c.want)) {
			t.Errorf("%v: %v\n%.500s", c.args, err, output)
		}
	}
}

// Results stored by a release must open whole: every value that they hold must survive reading and writing.
func TestReleasedResultsOpenWhole(t *testing.T) {
	stored := fixture.Must(os.ReadFile("testdata/released/1/results.json"))(t)

	var comparison report.Comparison
	fixture.Check(t, json.Unmarshal(stored, &comparison))
	rewritten := fixture.Must(report.JSON(comparison))(t)

	merge := exec.Command("ndnroam", "merge", "testdata/released/1/sweep", "--json", "--out", t.TempDir())
	merged := fixture.Must(merge.Output())(t)

	for _, again := range [][]byte{rewritten, merged} {
		var before, after any
		fixture.Check(t, json.Unmarshal(stored, &before))
		fixture.Check(t, json.Unmarshal(again, &after))
		within(t, "", before, after)
	}
}

// within checks that all of before is in after, which allows later releases to add keys.
func within(t *testing.T, path string, before, after any) {
	switch before := before.(type) {
	case map[string]any:
		table, _ := after.(map[string]any)
		for key, value := range before {
			within(t, path+"/"+key, value, table[key])
		}
	case []any:
		list, _ := after.([]any)
		fixture.Equal(t, "length of "+path, len(list), len(before))
		for i := range min(len(list), len(before)) {
			within(t, fmt.Sprint(path, "/", i), before[i], list[i])
		}
	case float64:
		number, _ := after.(float64)
		fixture.Near(t, path, number, before, 1e-9*math.Abs(before))
	default:
		fixture.Equal(t, path, after, before)
	}
}
