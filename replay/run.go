package replay

import (
	"context"
	"fmt"
	"unsafe"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

// A Policy is a policy to replay, and what the results call it.
type Policy struct {
	Name  string
	Build ndncache.Builder
}

// RunOptions say how to run. The zero value runs seed 1 on every core.
type RunOptions struct {
	Seeds []uint64
	// Workers is the number of runs at a time, or fewer if those would not fit in
	// memory. It does not change the results.
	Workers int
	// Progress, if set, is told now and then what share of all the runs is
	// done. Its calls do not overlap.
	Progress func(share float64)
	// Events, if set, is told all that the nodes do. The runs then go one at a time.
	Events func(Event)
}

// An Event is one thing that a node did.
type Event struct {
	Policy string      `json:"policy"`
	Seed   uint64      `json:"seed"`
	At     geo.Seconds `json:"t"`
	Node   string      `json:"node"`
	// Kind is "request", "interest", "data" or "control" for what came to the
	// node; "inserted", "evicted" or "erased" for its store; "satisfied" or
	// "expired" for its requests; or "undelivered" for Data that it could not hand over.
	Kind string `json:"event"`
	Name string `json:"name,omitempty"`
	// From is the node that sent the packet.
	From string `json:"from,omitempty"`
	Why  string `json:"why,omitempty"`
}

// Run replays every policy with every seed. The results are in the order of
// the policies, and for each policy in that of the seeds.
//
// It returns an error if the runs or their results would not fit in memory, if
// they come to fill it, or if a policy shows a fault; see [ndncache.Cache.Fault].
func (r *Replay) Run(ctx context.Context, policies []Policy, o RunOptions) ([]Result, error) {
	b := batch[Result]{
		RunOptions: o,
		tasks:      len(policies),
		needs:      r.footprint.with(r.resultsCost(len(policies) * len(o.seeds()))),
		do:         func(ctx context.Context, j job) (Result, error) { return r.runOne(ctx, policies[j.task], j, nil) },
	}
	results, err := b.inParallel(ctx)
	return results, withRemedy(err, "replaying", "use fewer seeds, or "+b.needs.largest().remedy)
}

// resultsCost is that of keeping so many results.
func (r *Replay) resultsCost(results int) cost {
	const (
		seriesBytes, groupBytes memory.Bytes = 7000, 500
		sampledBytes                         = memory.Bytes(unsafe.Sizeof(Request{}))
		usualSample                          = 2000
	)
	parts := r.world.Groups + len(r.world.Catalogue.Classes)
	if r.world.ByNode {
		parts += len(r.world.Nodes)
	}
	each := seriesBytes + groupBytes.Times(float64(parts)) + sampledBytes.Times(min(usualSample, r.allRequests()))
	return cost{
		what:   count(results) + " results",
		remedy: "run fewer seeds at a time",
		shared: each.Times(float64(results)),
	}
}

// runOne replays one policy with the seed of a job. Only an oracle has gifts.
func (r *Replay) runOne(ctx context.Context, policy Policy, j job, gifts []engine.Gift) (Result, error) {
	options := engine.Options{Progress: j.progress, Gifts: gifts}
	if j.events != nil {
		options.Trace = func(note engine.Note) { j.events(r.newEvent(policy.Name, j.seed, note)) }
	}
	books, err := engine.Run(ctx, &r.world, policy.Build, j.seed, options)
	if err != nil {
		return Result{}, fmt.Errorf("policy %s: %w", policy.Name, err)
	}
	return r.newResult(policy.Name, j.seed, books), nil
}

func (r *Replay) newEvent(policy string, seed uint64, note engine.Note) Event {
	e := Event{
		Policy: policy,
		Seed:   seed,
		At:     event.SecondsAt(note.At),
		Node:   r.world.Nodes[note.Node].Name,
		Kind:   note.What,
		Why:    note.Why,
	}
	if note.Name != (ndncache.Name{}) {
		e.Name = uriOf(note.Name, r.world.Forwarding.Objects)
	}
	if note.Peer != engine.NoPeer {
		e.From = r.world.Nodes[note.Peer].Name
	}
	return e
}

// uriOf writes an object's version and segment as NDN's conventions do: "/v=3/seg=12".
func uriOf(name ndncache.Name, hasObjects bool) string {
	object, segment, isSegment := name.CutSegment()
	unversioned, version, isObject := object.CutVersion()
	switch {
	case !hasObjects || !isObject:
		return name.String()
	case isSegment:
		return fmt.Sprintf("%v/v=%d/seg=%d", unversioned, version, segment)
	}
	return fmt.Sprintf("%v/v=%d", unversioned, version)
}
