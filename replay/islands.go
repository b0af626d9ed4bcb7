package replay

import (
	"fmt"
	"maps"
	"slices"
)

// islands are disjoint sets of numbers. Each number leads to another of its set, and in the end to its root.
type islands []int32

func newIslands(count int) islands {
	s := make(islands, count)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func (s islands) root(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]] // halves the path for the next time
		i = s[i]
	}
	return i
}

func (s islands) join(a, b int32) { s[s.root(a)] = s.root(b) }

func (s islands) together(a, b int32) bool { return s.root(a) == s.root(b) }

// nodeIslands joins the nodes that a wire or a contact ever links. Nothing can pass from one island to another.
func (l *loader) nodeIslands() islands {
	w := &l.world
	linked := newIslands(len(w.Nodes))
	for _, wire := range w.Wires {
		linked.join(wire.A, wire.B)
	}
	fallsBack := slices.ContainsFunc(l.Requests, func(r Requests) bool { return r.Fallback > 0 })
	for _, radio := range w.Radios {
		if radio.IsCellular() && !fallsBack {
			continue
		}
		for node := range int32(len(w.Nodes)) {
			for _, contact := range radio.Reach.Of(node) {
				linked.join(contact.Peer, node)
			}
		}
	}
	return linked
}

// reviewReach warns of each class of contents that some group of its consumers can never get.
func (l *loader) reviewReach() {
	linked := l.nodeIslands()
	for i := range l.Requests {
		r := &l.Requests[i]
		class := l.world.Catalogue.Classes[l.classAskedBy(r)]
		cutOff := l.groupsCutOff(l.consumersOf(r), slices.Concat(class.ProducerSets...), linked)
		if len(cutOff) == 0 {
			continue
		}
		named := l.groupsInWords(cutOff[:min(len(cutOff), mostApartWarnings)])
		if more := len(cutOff) - mostApartWarnings; more > 0 {
			named += fmt.Sprintf(" and %d more groups", more)
		}
		outcome := "so their requests fail under every policy"
		if l.hasAnyChannel() {
			outcome = "but by frames that have less than an even chance"
		}
		l.warnOnce("the consumers of %s can never reach a producer of %.60q, by any chain of contacts and wires, %s",
			named, class.Name, outcome)
	}
}

// groupsCutOff returns the groups of which no consumer is on an island with a producer.
func (l *loader) groupsCutOff(consumers, producers []int32, linked islands) []int {
	hasProducer := map[int32]bool{}
	for _, producer := range producers {
		hasProducer[linked.root(producer)] = true
	}
	isServed := map[int]bool{}
	for _, consumer := range consumers {
		group := l.world.Nodes[consumer].Group
		isServed[group] = isServed[group] || hasProducer[linked.root(consumer)]
	}
	groups := slices.Sorted(maps.Keys(isServed))
	return slices.DeleteFunc(groups, func(group int) bool { return isServed[group] })
}
