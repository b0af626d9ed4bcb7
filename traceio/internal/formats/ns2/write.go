package ns2

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/output"
)

func write(w *output.Writer) error {
	if w.NeedsHeight() {
		return errors.New("ns-2 moves nodes in a plane, and these tracks are in three dimensions or far apart; " +
			"write bonnmotion or csv")
	}
	for i, script := range w.Scripts() {
		writeNode(w, nodePrefix+strconv.Itoa(i)+")", script)
	}
	return nil
}

func writeNode(w *output.Writer, node string, script geo.Path) {
	schedule := func(t geo.Seconds, command ...string) {
		w.Print("$ns_ at ", output.Exact(t), ` "`, node, " ", strings.Join(command, " "), "\"\n")
	}
	w.Print(node, " set X_ ", output.Exact(script[0].X), "\n")
	w.Print(node, " set Y_ ", output.Exact(script[0].Y), "\n")
	w.Print(node, " set Z_ 0\n")

	for i := 1; i < len(script); i++ {
		from, to := script[i-1], script[i]
		distance := math.Hypot(to.X-from.X, to.Y-from.Y)
		if isJump := to.T == from.T; isJump {
			schedule(to.T, "set X_", output.Exact(to.X))
			schedule(to.T, "set Y_", output.Exact(to.Y))
		} else if distance > 0 {
			speed := distance / float64(to.T-from.T)
			schedule(from.T, "setdest", output.Exact(to.X), output.Exact(to.Y), output.Exact(speed))
		}
	}

	last := script[len(script)-1]
	schedule(last.T, "setdest", output.Exact(last.X), output.Exact(last.Y), "0") // marks the end of the trace
}
