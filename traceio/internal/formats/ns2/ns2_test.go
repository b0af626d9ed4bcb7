package ns2_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

// departure is what SUMO's traceExporter writes of a car that drives east for three steps.
func departure(node, at int) string {
	content := fmt.Sprintf("$node_(%d) set X_ 500.0\n$node_(%[1]d) set Y_ 700.0\n$node_(%[1]d) set Z_ 0\n", node)
	for step := range 3 {
		content += fmt.Sprintf("$ns_ at %d.0 \"$node_(%d) setdest %d.0 700.0 %d.00\"\n", at+step, node, 500+4*step*step, 8*step)
	}
	return content
}

func TestInSUMOsExportCarsComeAndGo(t *testing.T) {
	trace := tracetest.Read(t, departure(0, 0)+departure(1, 30), traceio.Options{Strict: true})
	fixture.Equal(t, "tracks", tracetest.Sketch(trace), "0: 0@500,700 1@504,700 2@516,700; 1: 30@500,700 31@504,700 32@516,700")
	tracetest.Says(t, trace.Notes, "SUMO's export")
}

func TestPlainScriptsKeepTheirMeaning(t *testing.T) {
	export := departure(0, 0) + departure(1, 30)
	lines := strings.SplitAfter(export, "\n")
	slices.Sort(lines)
	for name, content := range map[string]string{
		"a first command that leads away": strings.ReplaceAll(export, "setdest 500.0", "setdest 501.0"),
		"commands that take many steps":   strings.ReplaceAll(export, "setdest 516.0", "setdest 916.0"),
		"all the starts first":            strings.Join(lines, ""),
	} {
		trace := tracetest.Read(t, content, traceio.Options{})
		_, _, isThere := trace.Tracks[1].At(0)
		fixture.Equal(t, name+": the second node exists from the start", isThere, true)
	}
	tracetest.Says(t, tracetest.Read(t, strings.Join(lines, ""), traceio.Options{}).Warnings, "like SUMO's export")
}

func TestTclAroundTheCommands(t *testing.T) {
	for _, command := range []string{
		`$ns_ at 1 "$node_(0) setdest 30 0 10";`,
		`$ns_ at 1 "$node_(0) setdest 30 0 10" ;# then $ns_ at 2 "$node_(0) setdest 0 0 1"`,
		`$ns_ at 1 "$node_(0) setdest 30 0 10"; # a comment`,
		`puts "a;b"; $ns at 1 "$node(0) setdest 30 0 10"`,
		`$ns_ at 1 {$node_(0) setdest 30 0 10}`,
		`$ns_ at 1 " $node_(0) setdest 30 0 10 "`,
	} {
		trace := tracetest.Read(t, "$node_(0) set X_ 0; $node_(0) set Y_ 0\n"+command+"\n$ns_ run\n", traceio.Options{Strict: true})
		fixture.Equal(t, command, tracetest.Sketch(trace), "0: 0@0,0 1@0,0 4@30,0")
	}
	_, err := tracetest.TryRead(t, "$node_(0) set X_ 0\n$ns_ at 1 \"$n0 setdest 30 0 10\"\n", traceio.Options{Strict: true})
	fixture.Fails(t, err, "stdin:2:", "names no node")
}
