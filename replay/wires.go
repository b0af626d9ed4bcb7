package replay

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

const maxWires = 2_000_000

// A wirePattern is one way to join the nodes of a [Wires].
type wirePattern struct {
	name string
	// between allows it from one set of nodes to another, and within in one set alone.
	between, within bool
	// sharesOut has it go from the larger side to the smaller, both from west to east.
	sharesOut bool
	// partners returns those of to that are joined to the i-th of count nodes.
	partners func(i, count int, to []int32) []int32
}

var wirePatterns = []wirePattern{
	{name: "spread", between: true, sharesOut: true, partners: startOfShare},
	{name: "attach", between: true, partners: middleOfShare},
	{name: "all", between: true, within: true, partners: everyNode},
	{name: "line", within: true, partners: nodeBefore},
	{name: "ring", within: true, partners: nodeAfter},
	{name: "tree", within: true, partners: parentNode},
}

func startOfShare(i, count int, to []int32) []int32  { return only(to, i*len(to)/count) }
func middleOfShare(i, count int, to []int32) []int32 { return only(to, (2*i+1)*len(to)/(2*count)) }
func everyNode(_, _ int, to []int32) []int32         { return to }
func nodeBefore(i, _ int, to []int32) []int32        { return to[max(0, i-1):i] }
func nodeAfter(i, _ int, to []int32) []int32         { return only(to, (i+1)%len(to)) }
func parentNode(i, _ int, to []int32) []int32        { return only(to, (i-1)/2) }

func only(nodes []int32, i int) []int32 { return nodes[i : i+1] }

// patternNames gives [Wires.Pattern] its choices.
type patternNames struct{}

func (patternNames) Choices() []string {
	return namesOf(wirePatterns, func(p wirePattern) string { return p.name })
}

// pattern returns the one named, or else the usual one.
func (w *Wires) pattern() *wirePattern {
	usual := "spread"
	if w.To == "" {
		usual = "line"
	}
	name := cmp.Or(w.Pattern, usual)
	return &wirePatterns[slices.Index(patternNames{}.Choices(), name)]
}

func (p *wirePattern) suits(w *Wires) bool {
	if w.To == "" {
		return p.within
	}
	return p.between
}

func (p *wirePattern) pairs(from, to []int32) iter.Seq2[int32, int32] {
	return func(yield func(int32, int32) bool) {
		for i, a := range from {
			for _, b := range p.partners(i, len(from), to) {
				if !yield(a, b) {
					return
				}
			}
		}
	}
}

func (l *loader) addWires() error {
	if err := l.wireTopologies(); err != nil {
		return err
	}
	joined := map[[2]int32]int32{}
	for i := range l.Wires {
		if err := l.addWiresOf(i, joined); err != nil {
			return err
		}
	}
	return nil
}

// addWiresOf adds the wires of one table. Joined holds the index of the wire between each pair so far.
func (l *loader) addWiresOf(table int, joined map[[2]int32]int32) error {
	w := &l.Wires[table]
	pairs, err := l.pairsOf(table)
	if err != nil {
		return err
	}
	linkIndex := l.linkCalled(cmp.Or(w.Name, "wires"))
	cable := link.WireSettings{Mbps: w.Mbps, Delay: *w.Delay, Queue: w.Queue}

	before := len(l.world.Wires)
	overruled := map[int32]bool{}
	for a, b := range pairs {
		pair := [2]int32{min(a, b), max(a, b)}
		earlier, isJoined := joined[pair]
		if isJoined && l.world.Wires[earlier].WireSettings != cable {
			overruled[earlier] = true
		}
		if a == b || isJoined {
			continue
		}
		if len(l.world.Wires) == maxWires {
			return settings.Errorf(keyPath("wires", table, "pattern"), "there are over %d wires, the limit; use fewer", maxWires)
		}
		joined[pair] = int32(len(l.world.Wires))
		l.world.Wires = append(l.world.Wires, engine.Wire{Link: linkIndex, A: a, B: b, WireSettings: cable})
	}
	l.reviewWires(table, len(l.world.Wires)-before, len(overruled))
	return nil
}

// linkCalled returns the link whose books wires are entered in.
// Wires of one name share one, but never that of a radio, which comes before them.
func (l *loader) linkCalled(name string) int {
	radios := len(l.world.Radios)
	if !slices.Contains(l.world.Links[radios:], name) {
		l.world.Links = append(l.world.Links, name)
	}
	return radios + slices.Index(l.world.Links[radios:], name)
}

// pairsOf yields the ends of the wires of one table. A pair may come twice, or be a node and itself.
func (l *loader) pairsOf(i int) (iter.Seq2[int32, int32], error) {
	w := &l.Wires[i]
	from, err := l.nodesCalled(keyPath("wires", i, "from"), w.From)
	if err != nil {
		return nil, err
	}
	to, err := l.nodesCalled(keyPath("wires", i, "to"), cmp.Or(w.To, w.From))
	if err != nil {
		return nil, err
	}

	topology := l.topologies[l.world.Nodes[from[0]].Group]
	isWholeTopology := len(topology) == len(from)
	if isWholeTopology && w.followsTopology() {
		return edgesOf(topology, from), nil
	}

	pattern := w.pattern()
	if !pattern.suits(w) {
		return nil, settings.Errorf(keyPath("wires", i, "pattern"),
			`"spread" and "attach" join from and to; "line", "ring" and "tree" stay within from`)
	}
	if pattern.sharesOut {
		from = l.westToEast(from)
		to = l.westToEast(to)
		if len(from) < len(to) {
			from, to = to, from
		}
	}
	return pattern.pairs(from, to), nil
}

func (l *loader) westToEast(nodes []int32) []int32 {
	east := func(node int32) float64 {
		place, _, _ := l.world.Nodes[node].Track.At(0)
		return place.X
	}
	return slices.SortedStableFunc(slices.Values(nodes), func(a, b int32) int { return cmp.Compare(east(a), east(b)) })
}

func wiredGraph(w *engine.World) graph.Graph {
	g := make(graph.Graph, len(w.Nodes))
	for _, wire := range w.Wires {
		g.Join(wire.A, wire.B)
	}
	return g
}
