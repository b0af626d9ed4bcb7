package geojson

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/clock"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/jsonfile"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/number"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// timesPaths are where programs put the times of a line, below its properties.
var timesPaths = [][]string{
	{"times"}, {"coordtimes"}, {"coordinateproperties", "times"}, {"datetimes"}, {"timestamps"},
}

// timeInPosition is the index of a time that follows the longitude, the latitude and the height.
const timeInPosition = 3

// addTrack adds a feature's lines to its node, with a path for each.
func (r *reader) addTrack(feature, geometry *jsonfile.Value) error {
	lines := asLines(geometry.Get("coordinates"), 2)
	if len(lines) == 0 || len(lines[0].Items) == 0 {
		return ledger.Damaged("feature %d is neither a point nor a line", r.count)
	}
	times := asLines(timesOf(feature, geometry), 1)

	var fixes []gather.Fix
	span := window.Never()
	for i := range lines {
		var own []jsonfile.Value
		if i < len(times) {
			own = times[i].Items
		}
		path, err := r.pathOf(lines[i].Items, own)
		if err != nil {
			return err
		}
		for _, w := range path {
			// Parts are ordered by their start, whatever the order of the features.
			const perSecond, perMillisecond = 1000, 1000
			part := int64(path[0].T*perSecond)*perMillisecond + int64(i%perMillisecond)
			fixes = append(fixes, gather.Fix{Waypoint: w, Part: part})
			span.Include(w.T, w.T)
		}
	}

	r.Window.NeedMargin(clock.Day) // a leg may be of any length
	n, err := r.nodeFor(feature, span)
	if err != nil {
		return err
	}
	for _, fix := range fixes {
		if err := r.Store.Add(n, fix); err != nil {
			return err
		}
	}
	return nil
}

// asLines returns the lines of a value, whose arrays are so deep if it is only one.
func asLines(v *jsonfile.Value, depthOfOne int) []jsonfile.Value {
	depth := 0
	for inner := v; len(inner.List()) > 0; inner = &inner.Items[0] {
		depth++
	}
	switch depth {
	case depthOfOne:
		return []jsonfile.Value{*v}
	case depthOfOne + 1:
		return v.Items
	}
	return nil
}

func timesOf(feature, geometry *jsonfile.Value) *jsonfile.Value {
	for _, path := range timesPaths {
		if times := feature.Get("properties").Get(path...); times != nil {
			return times
		}
	}
	return geometry.Get("datetimes")
}

func (r *reader) pathOf(positions, times []jsonfile.Value) (geo.Path, error) {
	path := make(geo.Path, len(positions))
	for i := range positions {
		position := positions[i].List()
		var when []byte
		switch {
		case !isPosition(position):
			return nil, ledger.Damaged("feature %d has a position that is not two numbers", r.count)
		case len(times) == len(positions):
			when = times[i].Text
		case len(times) == 0 && len(position) > timeInPosition:
			when = position[timeInPosition].Text
		default:
			return nil, ledger.Damaged(`feature %d is not a point, and has no "times" property with a time for each position`,
				r.count)
		}

		w := &path[i]
		if err := number.ParseInto([][]byte{position[0].Text, position[1].Text}, &w.X, &w.Y); err != nil {
			return nil, err
		}
		var err error
		w.T, err = r.Clock.Read(when, number.DotMark)
		if err != nil {
			return nil, err
		}
	}
	return path, nil
}

// nodeFor returns the node with a feature's ID, or another if that one is elsewhere at the time.
func (r *reader) nodeFor(feature *jsonfile.Value, span window.Span) (*gather.Node, error) {
	const mostAlike = 1000
	own, isOwn := r.idOf(feature)
	if !isOwn {
		return r.LocalNode(own, gather.Sampled)
	}
	overlaps := func(other window.Span) bool { return other.From < span.To && span.From < other.To }
	id := string(own)
	for alike := 2; slices.ContainsFunc(r.spans[id], overlaps); alike++ {
		if alike > mostAlike {
			return nil, fmt.Errorf("over %d lines called %.60q overlap in time; give each node its own id", mostAlike, own)
		}
		id = fmt.Sprintf("%s-%d", own, alike)
		r.Ledger.Note("%s: lines called %.60q overlap in time, so they are not one node", r.Name, own)
	}
	r.spans[id] = append(r.spans[id], span)
	return r.Store.Node([]byte(id), gather.Sampled)
}
