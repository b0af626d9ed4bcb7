// Package one reads the ONE's external movement: a line of bounds, then "time id x y".
package one

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
)

// Format is that of the ONE's external movement.
var Format = &format.Format{
	Name: "one",
	Text: &format.Text{
		Clues: []format.Clue{{Strength: format.Preamble, Found: opensWithBounds}},
		Read:  read,
	},
}

// The number of words in a line. The bounds are the least and the most of the time and of each axis.
const (
	boundsWords2D, boundsWords3D = 6, 8
	fixWords2D, fixWords3D       = 4, 5
)

func opensWithBounds(head *input.Head) bool {
	rows := head.Sample().Rows
	if len(rows) < 2 || !areBounds(rows[0]) {
		return false
	}
	timeAndAxes := len(rows[0]) / 2
	// The bounds may have a Z that the fixes lack.
	return len(rows[1]) == fixWords2D || len(rows[1]) == timeAndAxes+1
}

func areBounds(words [][]byte) bool {
	return (len(words) == boundsWords2D || len(words) == boundsWords3D) && number.All(words)
}

func read(file *input.Text) error {
	if err := file.UseUnits(gather.Metres); err != nil {
		return err
	}
	var statedEnd float64
	hasBounds := false
	err := file.EachLine(func(words [][]byte) error {
		switch {
		case hasBounds || len(words) == fixWords2D:
			return readFix(file, words)
		case areBounds(words):
			hasBounds = true
			return number.ParseInto(words[1:], &statedEnd)
		}
		return nil // a title
	})
	if err != nil {
		return err
	}
	noteEarlyEnd(file, statedEnd)
	return nil
}

func readFix(file *input.Text, words [][]byte) error {
	if len(words) != fixWords2D && len(words) != fixWords3D {
		return ledger.Damaged("the line has %d fields, not time, id, x and y", len(words))
	}
	id, coordinates := words[1], words[2:]
	var t float64
	if err := number.ParseInto(words, &t); err != nil {
		return err
	}
	var p geo.Point
	axes := []*float64{&p.X, &p.Y, &p.Z}
	if err := number.ParseInto(coordinates, axes[:len(coordinates)]...); err != nil {
		return err
	}

	n, err := file.LocalNode(id, gather.Sampled)
	if err != nil {
		return err
	}
	return file.Store.Add(n, gather.Fix{Waypoint: geo.Waypoint{T: geo.Seconds(t), Point: p}})
}

// noteEarlyEnd warns if the fixes stop over a second, and over a twentieth of the time, before the stated end.
func noteEarlyEnd(file *input.Text, statedEnd float64) {
	covered := file.Window.Covered
	tolerance := max(1, (statedEnd-float64(covered.From))/20)
	if float64(covered.To) < statedEnd-tolerance {
		file.Ledger.Note("%s ends at %v s, though its first line says %v s, so it may be cut off",
			file.Name, covered.To, statedEnd)
	}
}
