package gather

import (
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// Script adds an exact waypoint to a scripted node. One at the time of the last is a jump.
func (s *Store) Script(n *Node, w geo.Waypoint) error {
	if len(n.Fixes) == 0 {
		return s.Add(n, Fix{Waypoint: w})
	}
	last := n.Fixes[len(n.Fixes)-1]
	part := last.Part
	switch {
	case w.T < last.T:
		return ledger.Damaged("time goes back from %v to %v", last.T, w.T)
	case w == last.Waypoint:
		return nil
	case w.T == last.T:
		part++
	}
	return s.Add(n, Fix{Waypoint: w, Part: part})
}

// CutScript removes a node's waypoints after t, and returns where it is at t.
// Its first waypoint must not be later.
func (s *Store) CutScript(n *Node, t geo.Seconds) geo.Point {
	keep := len(n.Fixes)
	for n.Fixes[keep-1].T > t {
		keep--
	}
	last := n.Fixes[keep-1]
	place := last.Point
	if keep < len(n.Fixes) {
		next := n.Fixes[keep]
		place = last.Towards(next.Point, float64((t-last.T)/(next.T-last.T)))
	}
	s.points.held -= len(n.Fixes) - keep
	n.Fixes = n.Fixes[:keep]
	return place
}

// EndScripts makes every node last exactly to the end. If that was not given,
// it is put off to the last waypoint of any.
func (s *Store) EndScripts(nodes []*Node, end geo.Seconds, given bool) error {
	if !given {
		for _, n := range nodes {
			if len(n.Fixes) > 0 {
				end = max(end, n.Fixes[len(n.Fixes)-1].T)
			}
		}
	}
	for _, n := range nodes {
		startsInTime := len(n.Fixes) > 0 && n.Fixes[0].T <= end
		if !startsInTime {
			continue
		}
		place := s.CutScript(n, end)
		if err := s.Script(n, geo.Waypoint{T: end, Point: place}); err != nil {
			return err
		}
	}
	return nil
}
