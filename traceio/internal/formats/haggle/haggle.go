// Package haggle reads the Bluetooth sightings of the Haggle project's iMotes, and
// of later experiments such as RollerNet. A row is "a b first last count gap", where the
// last two number the pair's contacts and give the time since their last. In a folder
// with a file for each iMote, a row is "b first last", and the file's name is a.
package haggle

import (
	"bytes"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// Format is that of the Haggle contact tables.
var Format = &format.Format{
	Name: "haggle",
	Text: &format.Text{
		Clues: []format.Clue{
			{Strength: format.Preamble, Found: countsContacts},
			{Strength: format.Preamble, Found: listsSightings},
		},
		Read: read,
	},
}

// The words of a row.
const (
	aWord = iota
	bWord
	firstWord
	lastWord
	countWord
	gapWord
)

// The number of words in a row of an iMote's own file, and in one of the whole table.
const ownWidth, fullWidth = 3, 6

// parted also parts words at the delimiters that a spreadsheet puts in.
func parted(words [][]byte) [][]byte {
	if len(words) > 1 {
		return words
	}
	return bytes.FieldsFunc(words[0], func(r rune) bool { return r == ',' || r == ';' })
}

type reader struct {
	*input.Text
	// loggers are the devices that recorded sightings.
	loggers map[string]bool
	width   int
}

func read(file *input.Text) error {
	r := reader{Text: file, loggers: map[string]bool{}}
	nodesBefore := len(file.Store.Nodes)
	if err := file.EachLine(r.readRow); err != nil {
		return err
	}
	others := len(file.Store.Nodes) - nodesBefore - len(r.loggers)
	if !file.Several && len(r.loggers) > 1 && others > 0 {
		file.Ledger.Note("%s: %s kept logs, and the other %s were only seen by them", file.Name,
			text.Counted(len(r.loggers), "device"), text.Count(others))
	}
	return nil
}

func (r *reader) readRow(words [][]byte) error {
	words = parted(words)
	if r.width == 0 {
		if isTitle := len(words) < ownWidth || !number.Is(words[ownWidth-1]); isTitle {
			return nil
		}
		r.width = len(words)
	}
	switch {
	case len(words) != r.width:
		return ledger.Damaged("the row has %d fields, and the first has %d", len(words), r.width)
	case r.width == ownWidth:
		words = slices.Insert(words, aWord, []byte(r.Stem()))
	}

	var times [2]geo.Seconds
	for i, word := range words[firstWord : lastWord+1] {
		var err error
		times[i], err = r.Clock.Read(word, number.DotMark)
		if err != nil {
			return err
		}
	}
	if times[1] < times[0] {
		return ledger.Damaged("the contact ends before it starts")
	}
	r.loggers[string(words[aWord])] = true
	link := gather.Link{Event: gather.WholeContact, At: times[0], Until: times[1]}
	return r.Store.AddLink(words[aWord], words[bWord], link)
}
