package replay

import (
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

func hasPosition(t geo.Track) bool { return len(t.Paths) > 0 }

func timePresent(t geo.Track) geo.Seconds {
	var sum geo.Seconds
	for _, p := range t.Paths {
		sum += p.End() - p.Start()
	}
	return sum
}

// widthOf is the longer side of the area that tracks cover.
func widthOf(tracks []geo.Track) geo.Metres {
	area := geo.Bounds(tracks)
	return geo.Metres(max(area.Right()-area.Left(), area.Top()-area.Bottom()))
}

// presence returns the times at which a track's node exists, or nil if it always does.
func presence(t geo.Track, end geo.Seconds) []engine.Span {
	var spans []engine.Span
	for _, p := range t.Paths {
		spans = append(spans, engine.Span{From: event.TimeAt(p.Start()), Until: event.EndAt(p.End(), end)})
	}
	always := engine.Span{From: 0, Until: ndncache.Never}
	if len(spans) == 1 && spans[0] == always {
		return nil
	}
	return spans
}

// staying extends a track to both ends of the replay.
func staying(t geo.Track, end geo.Seconds) geo.Track {
	if !hasPosition(t) {
		return t
	}
	t.Paths = slices.Clone(t.Paths)
	if first := t.Paths[0]; first.Start() > 0 {
		atStart := geo.Waypoint{T: 0, Point: first[0].Point}
		t.Paths[0] = slices.Concat(geo.Path{atStart}, first)
	}
	if last := t.Paths[len(t.Paths)-1]; last.End() < end {
		atEnd := geo.Waypoint{T: end, Point: last[len(last)-1].Point}
		t.Paths[len(t.Paths)-1] = slices.Concat(last, geo.Path{atEnd})
	}
	return t
}

// shiftBack moves a track back in time, in place.
func shiftBack(t geo.Track, by geo.Seconds) {
	if by == 0 {
		return
	}
	for i, path := range t.Paths {
		for j := range path {
			path[j].T -= by
		}
		// Rounding may have brought two times together.
		t.Paths[i] = slices.CompactFunc(path, func(a, b geo.Waypoint) bool { return a.T == b.T })
	}
}

// centreOn moves tracks, in place, so that their area has the same centre as that of others.
func centreOn(tracks, others []geo.Track) {
	from := geo.Bounds(tracks).Center()
	to := geo.Bounds(others).Center()
	for _, t := range tracks {
		for _, path := range t.Paths {
			for j := range path {
				path[j].X += to.X() - from.X()
				path[j].Y += to.Y() - from.Y()
			}
		}
	}
}
