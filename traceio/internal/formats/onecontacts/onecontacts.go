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

// An event is a line of the file, with its hosts as they were written.
type event struct {
	line int
	a, b *host
	link gather.Link
}

type reader struct {
	*input.Text
	hosts hosts
	// events wait until the whole file has shown which names are those of one host.
	events []event
}

func read(file *input.Text) error {
	r := reader{Text: file, hosts: hosts{byName: map[string]*host{}}}
	if err := file.EachLine(r.readLine); err != nil {
		return err
	}
	r.hosts.joinByAddress(file, r.events)
	if err := file.Store.Count(-len(r.events)); err != nil {
		return err
	}
	for _, e := range r.events {
		if err := file.Source.Settle(e.line, file.Store.AddLink(e.a.id, e.b.id, e.link)); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readLine(words [][]byte) error {
	if len(words) > eventWord && slices.Contains(messageEvents, string(words[eventWord])) {
		return nil
	}
	if isTitle := len(r.events) == 0 && !number.Is(words[timeWord]) && !isConnection(words); isTitle {
		return nil
	}

	kind, ok := parseEvent(words)
	if !ok {
		return ledger.Damaged("the line is not TIME CONN A B up|down")
	}
	at, err := r.Clock.Read(words[timeWord], number.EitherMark)
	if err != nil {
		return err
	}
	r.events = append(r.events, event{
		line: r.File.Number,
		a:    r.hosts.named(words[aWord]),
		b:    r.hosts.named(words[bWord]),
		link: gather.Link{Event: kind, At: at},
	})
	return r.Store.Count(1)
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
