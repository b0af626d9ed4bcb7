// Package engine runs one policy through one World.
//
// It knows no policy, no radio standard and no kind of workload. It sees them as
// an ndncache.Builder, a [link.Medium] and a [workload.Pattern]. It does know the
// parts that links play: a wire, a radio, the cellular link and the uplink.
package engine

import (
	"iter"
	"sort"
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/channel"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A World is a scenario made ready to run. Runs share it, and never change it.
// Its clock starts at 0.
type World struct {
	Duration, Warmup ndncache.Time
	Groups           int
	Nodes            []Node
	// Links names the radios and the sets of wires, for the books.
	Links      []string
	Radios     []Radio
	Wires      []Wire
	Forwarding forward.Settings
	// FarthestFirst has Interests carry their sender's place, by which relays set their timers.
	FarthestFirst bool
	// Hello, if set, is the protocol on the radios.
	Hello *forward.HelloSettings
	// ShortestPaths routes Interests on wires by Routing, rather than by what was learned.
	ShortestPaths bool
	Routing       *Routing
	Uplink        *Uplink
	Overhear      bool
	Catalogue     workload.Catalogue
	Demands       []workload.Demand
	Beacons       []Beacon
	// ByNode keeps books for each node.
	ByNode bool

	// Survey, Centrality and ContentOf are worked out only if a policy asks.
	ContentOf  func() map[ndncache.Name]int32
	Survey     func() *geo.Density
	Centrality func() []float64
}

// A Node is one node of a World.
type Node struct {
	Name  string
	Group int
	// Node is what its policy is told, less what depends on the run.
	ndncache.Node
	Relay  bool
	Radios []int
	// Track has no paths if the node has no position.
	Track geo.Track
	// Presence is nil if the node is always there.
	Presence []Span
}

// A Span is a time of presence.
type Span struct{ From, Until ndncache.Time }

// Present reports whether the node exists at a time.
func (n *Node) Present(at ndncache.Time) bool { return n.Presence == nil || n.NextPresent(at) == at }

// NextPresent returns the first time, from the given one on, at which the node exists.
func (n *Node) NextPresent(from ndncache.Time) ndncache.Time {
	if n.Presence == nil {
		return from
	}
	i := sort.Search(len(n.Presence), func(i int) bool { return n.Presence[i].Until >= from })
	if i == len(n.Presence) {
		return ndncache.Never
	}
	return max(from, n.Presence[i].From)
}

// HasPosition reports whether the node has a place, which those of a contact list or a wired network lack.
func (n *Node) HasPosition() bool { return len(n.Track.Paths) > 0 }

// Asks yields the requests that a run with this seed makes, stream by stream.
func (w *World) Asks(seed uint64) iter.Seq2[workload.Request, *workload.Terms] {
	return func(yield func(workload.Request, *workload.Terms) bool) {
		for source, terms := range w.sources(seed, new(workload.Books)) {
			request := source.Next(0)
			for request.At < w.Duration {
				presentAt := w.Nodes[request.Node].NextPresent(request.At)
				if presentAt == request.At && !yield(request, terms) {
					return
				}
				request = source.Next(presentAt)
			}
		}
	}
}

// sources yields new streams of requests for all the demands.
func (w *World) sources(seed uint64, books *workload.Books) iter.Seq2[workload.Source, *workload.Terms] {
	return func(yield func(workload.Source, *workload.Terms) bool) {
		for i := range w.Demands {
			demand := &w.Demands[i]
			for _, source := range demand.Sources(workload.Run{Seed: seed, Demand: i, Books: books, Warmup: w.Warmup, End: w.Duration}) {
				if !yield(source, &demand.Terms) {
					return
				}
			}
		}
	}
}

// A Radio is one band. Different radios do not hear each other.
type Radio struct {
	// Link is an index of the World's Links.
	Link int
	Kind forward.Kind
	// Range is that of a disc or, with a channel, of a clear line. PeakMbps is a rate that no node receives faster than.
	Range    geo.Metres
	PeakMbps float64
	// Reach has the contacts of a disc. With a channel, it has the times when a clear line would make two nodes neighbours.
	Reach *link.Reach
	// Scene is nil for a disc.
	Scene *channel.Scene
	Open  link.Opener
}

// Neighbourhood returns a new one, which is that of a run with the seed.
func (r *Radio) Neighbourhood(seed uint64) link.Neighbourhood {
	if r.Scene == nil {
		return link.NewNeighbours(r.Reach)
	}
	return link.NeighboursBySignal(r.Scene.Open(seed, 0), seed)
}

// IsCellular reports whether the radio joins devices to stations, for control messages and last resorts only.
func (r *Radio) IsCellular() bool { return r.Kind == forward.Cellular }

// A Wire is one cable.
type Wire struct {
	// Link is an index of the World's Links.
	Link int
	A, B int32
	link.WireSettings
}

// A Beacon is traffic that is not NDN's: each of the nodes broadcasts it once a period.
type Beacon struct {
	Nodes  []int32
	Radio  int
	Size   int32
	Period time.Duration
}
