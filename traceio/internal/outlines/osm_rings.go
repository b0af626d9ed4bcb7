package outlines

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// addAllOf adds the buildings of a map that has been read to its end.
func (s *Set) addAllOf(m *osmMap, file *input.Source) error {
	s.Units = gather.Degrees
	slices.SortFunc(m.nodes, func(a, b osmNode) int { return cmp.Compare(a.id, b.id) })
	slices.SortFunc(m.ways, func(a, b osmWay) int { return cmp.Compare(a.id, b.id) })
	slices.SortStableFunc(m.tagged, func(a, b osmElement) int { return cmp.Compare(a.id, b.id) })

	isOuterRing := map[osmID]bool{}
	for _, p := range m.multipolygons {
		if !m.isBuilding(p) {
			continue
		}
		fault := s.addMadeOf(m, slices.Concat(p.outer, p.inner), func() string { return fmt.Sprint("relation ", p.id) })
		if err := file.Settle(p.line, fault); err != nil {
			return err
		}
		for _, way := range p.outer {
			isOuterRing[way] = fault == nil
		}
	}

	for _, way := range m.tagged {
		if isOuterRing[way.id] {
			continue // on its own it would fill the courtyard in
		}
		fault := s.addMadeOf(m, []osmID{way.id}, func() string { return fmt.Sprint("way ", way.id) })
		if err := cmp.Or(file.Settle(way.line, fault), file.Context.Err()); err != nil {
			return err
		}
	}
	return nil
}

// isBuilding also knows the older style, in which the tags are on the outer ways.
func (m *osmMap) isBuilding(p osmMultipolygon) bool {
	isUntagged := func(id osmID) bool {
		_, found := slices.BinarySearchFunc(m.tagged, id, func(e osmElement, id osmID) int { return cmp.Compare(e.id, id) })
		return !found
	}
	return p.isTagged || len(p.outer) > 0 && len(p.inner) > 0 && !slices.ContainsFunc(p.outer, isUntagged)
}

func (s *Set) addMadeOf(m *osmMap, ways []osmID, what func() string) error {
	var lines []orb.LineString
	for _, id := range ways {
		line, lacking := m.lineOf(id)
		if lacking != "" {
			return broken(what(), "needs "+lacking+", which the file lacks")
		}
		if len(line) > 0 {
			lines = append(lines, line)
		}
	}
	return s.add(joinRings(lines), what)
}

// lineOf returns the corners of a way, or else names what is missing.
func (m *osmMap) lineOf(id osmID) (line orb.LineString, lacking string) {
	i, found := slices.BinarySearchFunc(m.ways, id, func(w osmWay, id osmID) int { return cmp.Compare(w.id, id) })
	if !found {
		return nil, fmt.Sprint("way ", id)
	}
	refs := m.refs[m.ways[i].start:m.ways[i].end]
	line = make(orb.LineString, len(refs))
	for j, ref := range refs {
		k, found := slices.BinarySearchFunc(m.nodes, ref, func(n osmNode, id osmID) int { return cmp.Compare(n.id, id) })
		if !found {
			return nil, fmt.Sprint("node ", ref)
		}
		line[j] = m.nodes[k].at.point()
	}
	return line, ""
}

// joinRings puts lines end to end, in any order and either direction. A ring that cannot be closed is left open.
func joinRings(lines []orb.LineString) []orb.Ring {
	if len(lines) == 1 {
		return []orb.Ring{orb.Ring(lines[0])}
	}
	endingAt := map[orb.Point][]int{}
	for i, line := range lines {
		if first, last := line[0], line[len(line)-1]; first != last {
			endingAt[first] = append(endingAt[first], i)
			endingAt[last] = append(endingAt[last], i)
		}
	}
	isUsed := make([]bool, len(lines))
	takeOneAt := func(end orb.Point) orb.LineString {
		for len(endingAt[end]) > 0 {
			i := endingAt[end][0]
			endingAt[end] = endingAt[end][1:]
			if !isUsed[i] {
				isUsed[i] = true
				return lines[i]
			}
		}
		return nil
	}

	var rings []orb.Ring
	for i, line := range lines {
		if isUsed[i] {
			continue
		}
		isUsed[i] = true
		ring := orb.Ring(line)
		for end := ring[len(ring)-1]; end != ring[0]; end = ring[len(ring)-1] {
			next := takeOneAt(end)
			if next == nil {
				break
			}
			if next[0] != end {
				next.Reverse()
			}
			ring = append(ring, next[1:]...)
		}
		rings = append(rings, ring)
	}
	return rings
}
