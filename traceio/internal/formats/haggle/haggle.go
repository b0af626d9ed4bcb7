// Package haggle reads the Bluetooth sightings of the Haggle project's iMotes, and
// of later experiments such as RollerNet. A row is "a b first last count gap", where the
// last two number the pair's contacts and give the time since their last. In a folder
// with a file for each iMote, a row is "b first last", and the file's name is a.
package haggle

import (
	"bytes"
	"fmt"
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

// parted returns the words of a row, even if a spreadsheet has saved it with commas or quotes.
func parted(words [][]byte) (fields [][]byte) {
	isDelimiter := func(r rune) bool { return r == ',' || r == ';' || r == '"' }
	for _, word := range words {
		fields = slices.AppendSeq(fields, bytes.FieldsFuncSeq(word, isDelimiter))
	}
	return fields
}

type reader struct {
	*input.Text
	// loggers are the devices that recorded sightings.
	loggers map[string]bool
	// width is that of the usual row, and started is set once there has been one.
	width   int
	started bool
}

func read(file *input.Text) error {
	r := reader{Text: file, loggers: map[string]bool{}}
	if rows := wholeRows(file.Head()); len(rows) > 0 {
		r.width = len(rows[len(rows)/2])
	}
	if r.width < ownWidth {
		return fmt.Errorf("%s:1: the rows are not whole numbers, as Haggle's are; leave out --format, or give --format contacts",
			file.Name)
	}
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
	if isTitle := !r.started && !slices.ContainsFunc(words, number.Is); isTitle {
		return nil
	}
	r.started = true
	switch {
	case len(words) != r.width:
		return ledger.Damaged("the row should have %d fields, and has %d", r.width, len(words))
	case !number.All(words):
		return ledger.Damaged("the row is not all numbers")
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
