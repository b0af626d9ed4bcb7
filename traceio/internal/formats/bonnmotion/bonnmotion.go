// Package bonnmotion reads and writes a line for each node, of "t x y" or, after #3D, of
// "t x y z". A node stays at its last waypoint until the scenario ends.
package bonnmotion

import (
	"bytes"
	"errors"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// Format is that of BonnMotion's .movements files.
var Format = &format.Format{
	Name: "bonnmotion",
	Text: &format.Text{
		Clues: []format.Clue{
			{Strength: format.Keyword, Found: hasMark3D},
			{Strength: format.Shape, Found: hasLinesOfWaypoints},
		},
		Read: read,
	},
	Writer: &format.Writer{Name: "bonnmotion", Write: write},
}

const (
	mark3D = "#3D"
	// The number of words in a waypoint.
	width2D, width3D = 3, 4
	// paramsEnding is that of the file of settings beside a scenario.
	paramsEnding = ".params"
)

func hasMark3D(head *input.Head) bool { return opens3D(head.Bytes()) }

func opens3D(start []byte) bool {
	start = bytes.TrimSpace(start)
	return len(start) >= len(mark3D) && bytes.EqualFold(start[:len(mark3D)], []byte(mark3D))
}

type reader struct {
	*input.Text
	width int
	nodes []*gather.Node
	// proof is nil unless the format was taken on no more than the shape of the first lines.
	proof *proof
}

func read(file *input.Text) error {
	if err := file.UseUnits(gather.Metres); err != nil {
		return err
	}
	const markWithin = 64 // bytes
	r := reader{Text: file, width: width2D}
	if opens3D(file.File.Peek(markWithin)) {
		r.width = width3D
	}
	_, hasParams := file.Sidecar(paramsEnding, "nn")
	if isGuess := file.Given.Format == "" && r.width == width2D && !hasParams; isGuess {
		r.proof = new(proof)
	}
	if err := file.EachLine(r.readNode); err != nil {
		return err
	}

	lastLine := file.File.Number
	if err := file.Settle(lastLine, r.checkCount()); err != nil {
		return err
	}
	duration, given := file.Sidecar(paramsEnding, "duration")
	return file.Settle(lastLine, file.Store.EndScripts(r.nodes, geo.Seconds(duration), given))
}

func (r *reader) readNode(words [][]byte) error {
	if len(r.nodes) == 0 && !number.Is(words[0]) {
		r.Ledger.Note("%s:%d: taken for a title, so nodes count from the next line", r.Name, r.File.Number)
		return nil
	}
	if r.proof != nil && !r.proof.takes(words) {
		return errors.New("the file opens like BonnMotion's movements, but does not go on like them; " +
			"give --format bonnmotion, or name a table's columns with --columns")
	}
	id := strconv.AppendInt(nil, int64(len(r.nodes)), 10)
	n, err := r.LocalNode(id, gather.Scripted)
	if err != nil {
		return err
	}
	if len(n.Fixes) > 0 {
		return errors.New("the file is given twice; leave one out")
	}
	r.nodes = append(r.nodes, n)

	n.Fixes = make([]gather.Fix, 0, len(words)/r.width+1) // with room for the end of the scenario
	for ; len(words) >= r.width; words = words[r.width:] {
		var t float64
		var p geo.Point
		variables := []*float64{&t, &p.X, &p.Y, &p.Z}
		if err := number.ParseInto(words, variables[:r.width]...); err != nil {
			return err
		}
		if err := r.Store.Script(n, geo.Waypoint{T: geo.Seconds(t), Point: p}); err != nil {
			return err
		}
	}
	if len(words) > 0 {
		return ledger.Damaged("the line ends in the middle of a waypoint of %d numbers", r.width)
	}
	return nil
}

func (r *reader) checkCount() error {
	stated, found := r.Sidecar(paramsEnding, "nn")
	// Some models add nodes of their own, such as the leaders of groups.
	if found && len(r.nodes) < int(stated) {
		return ledger.Damaged("the file has %d nodes and its .params says %v, so it may be cut off", len(r.nodes), stated)
	}
	return nil
}
