package logbook

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Close gives the tracks to their nodes.
func (b *Book) Close() error {
	var all []*segment
	for _, t := range b.tracks {
		all = append(all, t.segments...)
	}
	if len(all) == 0 {
		return nil
	}
	if !overlap(all) {
		if len(b.tracks) > 1 {
			b.file.Ledger.Note("%s: its %d tracks never overlap in time, so they are one node", b.file.Name, len(b.tracks))
		}
		return b.addNode(b.file.Store.Node, &track{name: b.file.Label, segments: all})
	}

	nodes := b.separate()
	b.file.Ledger.Note("%s: its tracks overlap in time, so they are %d nodes", b.file.Name, len(nodes))
	for _, t := range nodes {
		if err := b.addNode(b.file.LocalNode, t); err != nil {
			return err
		}
	}
	return nil
}

// overlap puts segments in order, and reports whether any two share more than an instant.
func overlap(segments []*segment) bool {
	slices.SortStableFunc(segments, func(a, b *segment) int { return cmp.Compare(a.span.From, b.span.From) })
	end := window.Never().To
	for _, s := range segments {
		if s.span.From < end {
			return true
		}
		end = max(end, s.span.To)
	}
	return false
}

// separate makes a node of the tracks with each name, and more where those overlap.
func (b *Book) separate() (nodes []*track) {
	byName := map[string]*track{}
	var named []*track
	for i, t := range b.tracks {
		name := cmp.Or(fmt.Sprintf("%.200s", t.name), strconv.Itoa(i+1))
		if byName[name] == nil {
			byName[name] = &track{name: name}
			named = append(named, byName[name])
		}
		byName[name].segments = append(byName[name].segments, t.segments...)
	}
	for _, t := range named {
		nodes = append(nodes, t.lanes()...)
	}
	return nodes
}

// lanes deals a track's segments among as few nodes as keeps them from overlapping.
func (t *track) lanes() (lanes []*track) {
	if !overlap(t.segments) {
		return []*track{t}
	}
	for _, s := range t.segments {
		isFree := func(lane *track) bool { return lane.segments[len(lane.segments)-1].span.To <= s.span.From }
		if i := slices.IndexFunc(lanes, isFree); i >= 0 {
			lanes[i].segments = append(lanes[i].segments, s)
		} else {
			lanes = append(lanes, &track{name: fmt.Sprintf("%s-%d", t.name, len(lanes)+1), segments: []*segment{s}})
		}
	}
	return lanes
}

// addNode gives a track's node a part for each of its segments, which are in order.
func (b *Book) addNode(find func(id []byte, kind gather.Kind) (*gather.Node, error), t *track) error {
	n, err := find([]byte(t.name), gather.Measured)
	if err != nil {
		return fmt.Errorf("%s: %w", b.file.Name, err)
	}
	for part, s := range t.segments {
		for _, fix := range s.fixes.Fixes {
			fix.Part = int64(part)
			n.Fixes = append(n.Fixes, fix)
		}
		s.fixes.Fixes = nil
	}
	return nil
}
