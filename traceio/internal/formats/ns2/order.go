package ns2

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// axisNames are the variables that hold a node's place.
var axisNames = []string{"X_", "Y_", "Z_"}

// noAxis is the axis of a setdest.
const noAxis = -1

// An order is a command to one node: a setdest, or the setting of one coordinate.
type order struct {
	line int
	at   float64
	// axis is an index of axisNames, and x then its value.
	axis        int
	x, y, speed float64
	// setsStart is set for a coordinate that is set before the simulation starts.
	setsStart bool
}

func (o *order) setAxis(p *geo.Point) {
	axes := [...]*float64{&p.X, &p.Y, &p.Z}
	*axes[o.axis] = o.x
}

// leadsTo returns where and when the order leaves a node that it finds at a waypoint.
func (o *order) leadsTo(from geo.Waypoint) geo.Waypoint {
	to := from
	switch {
	case o.axis != noAxis:
		o.setAxis(&to.Point)
	case o.speed > 0:
		to.X, to.Y = o.x, o.y
		to.T += geo.Seconds(float64(from.Distance(to.Point)) / o.speed)
	}
	return to
}

// parseOrder reads a line that names its node at a word: either a bare
// command, or one that is scheduled, as in $ns_ at TIME "$node_(7) COMMAND".
func parseOrder(words [][]byte, nodeAt int) (o order, err error) {
	command := words[nodeAt+1:]
	isScheduled := nodeAt > 0
	if isScheduled {
		const timeWord, nodeWord = 2, 3
		var closed bool
		command, closed = cutClosingQuote(command)
		opensApart := nodeAt == nodeWord+1 && len(words[nodeWord]) == 1 // as in " $node_(7)
		if nodeAt != nodeWord && !opensApart || !closed {
			return o, ledger.Damaged(`the line is not $ns_ at TIME "COMMAND"`)
		}
		if err := number.ParseInto(words[timeWord:], &o.at); err != nil {
			return o, err
		}
	}

	if err := o.parseCommand(command); err != nil {
		return o, err
	}
	if o.at < 0 {
		return o, ledger.Damaged("the time %v is negative", o.at)
	}
	o.setsStart = !isScheduled && o.axis != noAxis
	return o, nil
}

// cutClosingQuote removes the quote or brace from the last word, or the word if it is nothing else.
func cutClosingQuote(words [][]byte) (_ [][]byte, closed bool) {
	if len(words) == 0 {
		return nil, false
	}
	last := len(words) - 1
	bare := bytes.TrimRight(words[last], `";}`)
	closed = bytes.ContainsAny(words[last][len(bare):], `"}`)
	words[last] = bare
	if len(words[last]) == 0 {
		return words[:last], closed
	}
	return words, closed
}

func (o *order) parseCommand(command [][]byte) error {
	switch {
	case isCommand(command, "setdest", 3):
		o.axis = noAxis
		if err := number.ParseInto(command[1:], &o.x, &o.y, &o.speed); err != nil {
			return err
		}
		if o.speed < 0 {
			return ledger.Damaged("the speed %v is negative", o.speed)
		}
		return nil

	case isCommand(command, "set", 2):
		o.axis = slices.Index(axisNames, strings.ToUpper(string(command[1])))
		if o.axis >= 0 {
			return number.ParseInto(command[2:], &o.x)
		}
	}
	return ledger.Damaged("the command is neither setdest X Y SPEED nor set X_, Y_ or Z_")
}

func isCommand(words [][]byte, verb string, arguments int) bool {
	return len(words) == 1+arguments && bytes.EqualFold(words[0], []byte(verb))
}

// checkOtherCommand passes over Tcl that moves no node, but not a command cut short before its node's name ends.
func checkOtherCommand(words [][]byte) error {
	const wordsToNode = 4
	if slices.ContainsFunc(words, func(word []byte) bool { return bytes.EqualFold(word, []byte("setdest")) }) {
		return ledger.Damaged("the setdest names no node such as $node_(7)")
	}
	isCutName := len(words) == 1 && bytes.HasPrefix([]byte(nodePrefix), words[0])
	if !bytes.HasPrefix(words[0], []byte("$ns")) && !isCutName {
		return nil
	}
	last := words[len(words)-1]
	isClosed := bytes.HasSuffix(last, []byte(`"`)) || bytes.HasSuffix(last, []byte("}"))
	isSchedule := len(words) == 1 || string(words[1]) == "a" || string(words[1]) == "at"
	if isSchedule && !isClosed && len(words) <= wordsToNode {
		return ledger.Damaged("the command is cut off")
	}
	return nil
}
