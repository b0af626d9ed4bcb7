package traceio

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
)

// readONE reads the ONE's external movement: a line of bounds, then "time id x y".
func (r *reader) readONE() error {
	if err := r.use(metres); err != nil {
		return err
	}
	var end float64
	bounded := false
	err := r.eachLine(func(words [][]byte) error {
		if !bounded && len(words) != 4 {
			if bounded = (len(words) == 6 || len(words) == 8) && allNumbers(words); bounded {
				return parseNumbers(words[1:], &end)
			}
			return nil // a title
		}
		if len(words) != 4 && len(words) != 5 {
			return damaged("the line has %d fields, not time, id, x and y", len(words))
		}
		var t float64
		var p geo.Point
		if err := cmp.Or(parseNumbers(words, &t), parseNumbers(words[2:], []*float64{&p.X, &p.Y, &p.Z}[:len(words)-2]...)); err != nil {
			return err
		}
		n, err := r.localNode(words[1], sampled)
		if err != nil {
			return err
		}
		return r.add(n, fix{Waypoint: geo.Waypoint{T: geo.Seconds(t), Point: p}})
	})
	if covered := r.window.covered; err == nil && float64(covered.to) < end-max(1, (end-float64(covered.from))/20) {
		r.note("%s ends at %v s, though its first line says %v s, so it may be cut off", r.file.Name, covered.to, end)
	}
	return err
}

// readONEContacts reads "time CONN a b up|down", and passes over the ONE's other events.
func (r *reader) readONEContacts() error {
	return r.eachLine(func(words [][]byte) error {
		if len(words) > 1 && slices.Contains([]string{"C", "S", "DE", "A", "DR", "R"}, string(words[1])) ||
			r.window.seen == 0 && !allNumbers(words[:1]) {
			return nil
		}
		up := len(words) > 4 && bytes.EqualFold(words[4], []byte("up"))
		if len(words) < 5 || !bytes.EqualFold(words[1], []byte("CONN")) || !up && !bytes.EqualFold(words[4], []byte("down")) {
			return damaged("the line is not TIME CONN A B up|down")
		}
		t, err := r.clock.read(words[0], eitherMark)
		if err != nil {
			return err
		}
		if up {
			return r.addLink(words[2], words[3], linkEvent{kind: linkUp, at: t})
		}
		return r.addLink(words[2], words[3], linkEvent{kind: linkDown, at: t})
	})
}
