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
	"strconv"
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
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": func(ts *testscript.TestScript, _ bool, args []string) {
			err := ts.Exec("ndnroam", args[1:]...)
			if exit, failed := errors.AsType[*exec.ExitError](err); !failed || strconv.Itoa(exit.ExitCode()) != args[0] {
				ts.Fatalf("got %v, want the exit status %s", err, args[0])
			}
		}},
	})
}

func TestEveryRealTraceGoesThrough(t *testing.T) {
	fixture.Long(t)
	for _, pattern := range []string{"porto/*", "gps/*", "gtfs/*", "bonnmotion/*.gz", "ns2/*movements", "ns2/scen*", "one/*", "sumo/*"} {
		for _, file := range fixture.Must(filepath.Glob(filepath.Join(fixture.Path(t, "data"), pattern)))(t) {
			t.Run(filepath.Base(file), func(t *testing.T) {
				t.Parallel()
				var flags []string
				switch filepath.Base(file) {
				case "dublin-buses.csv":
					flags = []string{"--columns", "id=13,time=1,lon=9,lat=10"}
				case "stcp-gtfs.zip", "sao-paulo.zip":
					flags = []string{"--from", "09:00", "--to", "09:05"}
				case "waypoint2000.movements.gz", "waypoint200.movements.gz":
					flags = []string{"--to", "5"}
				}
				for want, args := range map[string][]string{"points": {"inspect", file}, "a,b,up,down\n": {"contacts", "--range", "50", file}, "lce+lru": {"run", "--duration", "20s", "--trace", file}} {
					if output, err := exec.Command("ndnroam", append(args, flags...)...).CombinedOutput(); err != nil || !bytes.Contains(output, []byte(want)) {
						t.Errorf("%v: %v\n%.500s", args, err, output)
					}
				}
			})
		}
	}
}

// Results stored by a release must open whole: every value that they hold must survive reading and writing.
func TestReleasedResultsOpenWhole(t *testing.T) {
	stored := fixture.Must(os.ReadFile("testdata/released/1/results.json"))(t)
	var comparison report.Comparison
	fixture.Check(t, json.Unmarshal(stored, &comparison))
	merged := fixture.Must(exec.Command("ndnroam", "merge", "testdata/released/1/sweep", "--json", "--out", t.TempDir()).Output())(t)
	for _, again := range [][]byte{fixture.Must(report.JSON(comparison))(t), merged} {
		var before, after any
		fixture.Check(t, errors.Join(json.Unmarshal(stored, &before), json.Unmarshal(again, &after)))
		within(t, "", before, after)
	}
}

// within allows later releases to add keys.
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
