package ocp

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/coordination/internal/census"
	"github.com/ndnroam/ndnroam/internal/control"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// Settings are those of [New]. All the nodes of a network need the same.
type Settings struct {
	Slot time.Duration `key:"slot" default:"30s" min:"100ms" max:"1h" help:"time between plans"`
	Psi  float64       `key:"psi" default:"0.5" min:"0.001" max:"1" try:"0.2,0.5,0.9" help:"weight of waiting consumers against relays' copies"`

	// Neighbours is "measured" by each node, or from the formula for random "waypoint" with Side and Range.
	Neighbours string  `key:"neighbours" default:"measured" oneof:"measured,waypoint" help:"where the mean number of neighbours comes from"`
	Side       float64 `key:"side" default:"2000" min:"1" help:"with neighbours=waypoint, the side of the square in metres"`
	Range      float64 `key:"range" default:"150" min:"0.001" help:"with neighbours=waypoint, the radio's range in metres"`
	// Eviction is by [estimators.Che] for each chunk, or as the nodes measure it with [estimators.Lifetime].
	Eviction string `key:"eviction" default:"che" oneof:"che,measured" help:"where the eviction rate comes from"`

	// Fallback is what a relay does when it has not heard the plan for a chunk in this slot.
	Fallback string `key:"fallback" default:"cache" oneof:"cache,skip" try:"cache,skip" help:"what a relay does without a plan"`
	// Unlisted is what the plan says of a chunk that no node reported.
	// For such a chunk every threshold costs the same, so the model has no answer.
	Unlisted string `key:"unlisted" default:"skip" oneof:"cache,skip" try:"cache,skip" help:"what a relay does with a chunk that nobody reported"`

	// OnPlan, if set, is shown each slot's chunks and their outcomes, at the station that solves them.
	OnPlan func(chunks []Chunk, outcomes []Outcome)
}

// New returns the policy, over an LRU store.
//
// Shortly before each slot, nodes send their four-bit state lists to the
// nearest station. The station with the lowest ID pools them and solves every
// chunk, and all stations broadcast the thresholds. A consumer always caches,
// and a relay only before the chunk's threshold. The nodes' clocks must agree
// to within a twentieth of a slot. No tags are used.
func New(node ndncache.Node, s Settings) (ndncache.Policy, error) {
	if err := settings.Complete(&s); err != nil {
		return ndncache.Policy{}, err
	}
	p := &policy{Settings: s, node: node, solve: SolveAll}
	p.Census = census.New(node, s.Slot, p)
	return ndncache.Policy{Admitter: p, Evictor: replacement.LRU(), Coordinator: p}, nil
}

type policy struct {
	*census.Census
	Settings
	node  ndncache.Node
	solve func([]Chunk) ([]Outcome, error)
	// inReach is the chance that one node is a neighbour of another, by the formula.
	inReach float64
	// plans are the parts heard for this slot and the next.
	plans []plan
}

// Admit is a node's side of Algorithm 1.
func (p *policy) Admit(now ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	if arrival.Requested() {
		return true
	}
	slot, into := p.Census.Slot(now)
	chunk := census.ChunkOf(arrival.Data.Name)
	for i := range p.plans {
		if part := &p.plans[i]; part.covers(slot, chunk) {
			return into < part.thresholdOf(chunk)
		}
	}
	return p.Fallback == "cache"
}

func (p *policy) Receive(now ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	if control.KindOf(message) != control.Thresholds {
		return p.Census.Receive(now, from, message, out)
	}
	heard, err := decodePlan(message)
	if err != nil {
		return err
	}

	// A station heeds only its leader, and repeats each part once for the nodes around it.
	if p.node.Station && !p.FromLeader(from) {
		return nil
	}
	adopted := p.adopt(now, heard)
	if adopted && p.node.Station {
		out.Send(ndncache.Everyone, message)
	}
	return nil
}

// adopt keeps a plan, unless it is late or repeated.
func (p *policy) adopt(now ndncache.Time, heard plan) bool {
	const mostParts = 256
	outdated := func(part plan) bool { return !p.Current(now, part.slot) }
	p.plans = slices.DeleteFunc(p.plans, outdated)

	repeated := slices.ContainsFunc(p.plans, func(part plan) bool {
		return part.slot == heard.slot && part.first == heard.first
	})
	if repeated || outdated(heard) || len(p.plans) == mostParts {
		return false
	}
	p.plans = append(p.plans, heard)
	return true
}
