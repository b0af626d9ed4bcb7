// Package onecontacts reads the ONE's external events: "time CONN a b up|down".
package onecontacts

import (
	"bytes"
	"slices"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// Format is that of the ONE's connection events.
var Format = &format.Format{
	Name: "one-contacts",
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Keyword, Found: hasConnection}},
		Read:  read,
	},
}

// The words of a line.
const (
	timeWord = iota
	eventWord
	aWord
	bWord
	stateWord
)

// messageEvents are the ONE's other events, which are passed over.
var messageEvents = []string{"C", "S", "DE", "A", "DR", "R"}

func hasConnection(head *input.Head) bool {
	return slices.ContainsFunc(head.Sample().Lines, isConnection)
}

func isConnection(words [][]byte) bool {
	return len(words) > stateWord && bytes.EqualFold(words[eventWord], []byte("CONN"))
}

func read(file *input.Text) error {
	return file.EachLine(func(words [][]byte) error {
		if len(words) > eventWord && slices.Contains(messageEvents, string(words[eventWord])) {
			return nil
		}
		if isTitle := !file.Window.SawTimes() && !number.Is(words[timeWord]); isTitle {
			return nil
		}

		event, ok := parseEvent(words)
		if !ok {
			return ledger.Damaged("the line is not TIME CONN A B up|down")
		}
		at, err := file.Clock.Read(words[timeWord], number.EitherMark)
		if err != nil {
			return err
		}
		return file.Store.AddLink(words[aWord], words[bWord], gather.Link{Event: event, At: at})
	})
}

func parseEvent(words [][]byte) (event gather.LinkEvent, ok bool) {
	switch {
	case !isConnection(words):
		return 0, false
	case bytes.EqualFold(words[stateWord], []byte("up")):
		return gather.LinkUp, true
	case bytes.EqualFold(words[stateWord], []byte("down")):
		return gather.LinkDown, true
	}
	return 0, false
}
