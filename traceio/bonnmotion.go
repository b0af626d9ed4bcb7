package traceio

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/geo"
)

func opens3D(head []byte) bool {
	head = bytes.TrimSpace(head)
	return len(head) >= 3 && bytes.EqualFold(head[:3], []byte("#3D"))
}

// readBonnMotion reads a line for each node, of "t x y" or, after #3D, of
// "t x y z". A node stays at its last waypoint until the scenario ends.
func (r *reader) readBonnMotion() error {
	if err := r.use(metres); err != nil {
		return err
	}
	width := 3
	if opens3D(r.file.Peek(64)) {
		width = 4
	}
	var nodes []*node
	err := r.eachLine(func(words [][]byte) error {
		if len(nodes) == 0 && !allNumbers(words[:1]) {
			r.note("%s:%d: taken for a title, so nodes count from the next line", r.file.Name, r.file.Number)
			return nil
		}
		n, err := r.localNode(strconv.AppendInt(nil, int64(len(nodes)), 10), scripted)
		if err != nil {
			return err
		}
		if len(n.fixes) > 0 {
			return errors.New("another file has this name; rename one")
		}
		nodes, n.fixes = append(nodes, n), make([]fix, 0, len(words)/width+1)
		for ; len(words) >= width; words = words[width:] {
			var t float64
			var p geo.Point
			if err := parseNumbers(words, []*float64{&t, &p.X, &p.Y, &p.Z}[:width]...); err != nil {
				return err
			}
			if err := r.script(n, geo.Waypoint{T: geo.Seconds(t), Point: p}); err != nil {
				return err
			}
		}
		if len(words) > 0 {
			return damaged("the line ends in the middle of a waypoint of %d numbers", width)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if count, found := r.sidecar(".params", "nn"); found && int(count) != len(nodes) {
		err = r.settle(r.file.Number, damaged("the file has %d nodes and its .params says %v, so it may be cut off", len(nodes), count))
	}
	end, found := r.sidecar(".params", "duration")
	return cmp.Or(err, r.endScripts(nodes, end, found))
}

// script adds an exact waypoint. One at the time of the last is a jump.
func (r *reader) script(n *node, w geo.Waypoint) error {
	f := fix{Waypoint: w}
	if len(n.fixes) > 0 {
		last := n.fixes[len(n.fixes)-1]
		switch f.part = last.part; {
		case w.T < last.T:
			return damaged("time goes back from %v to %v", last.T, w.T)
		case w == last.Waypoint:
			return nil
		case w.T == last.T:
			f.part++
		}
	}
	return r.add(n, f)
}

// endScripts makes every node last exactly to the end: the one given, or else the last waypoint of any.
func (r *reader) endScripts(nodes []*node, end geo.Seconds, given bool) error {
	nodes = slices.DeleteFunc(nodes, func(n *node) bool { return len(n.fixes) == 0 })
	for _, n := range nodes {
		if !given {
			end = max(end, n.fixes[len(n.fixes)-1].T)
		}
	}
	for _, n := range nodes {
		if n.fixes[0].T <= end {
			if err := r.script(n, geo.Waypoint{T: end, Point: r.cutScript(n, end)}); err != nil {
				return r.settle(r.file.Number, err)
			}
		}
	}
	return nil
}

// cutScript removes a node's waypoints after t, and returns where it is at t.
// Its first waypoint must not be later.
func (r *reader) cutScript(n *node, t geo.Seconds) geo.Point {
	keep := len(n.fixes)
	for n.fixes[keep-1].T > t {
		keep--
	}
	last := n.fixes[keep-1]
	if keep < len(n.fixes) {
		next := n.fixes[keep]
		last.Point = last.Towards(next.Point, float64((t-last.T)/(next.T-last.T)))
	}
	r.kept -= len(n.fixes) - keep
	n.fixes = n.fixes[:keep]
	return last.Point
}
