package replay

import (
	"context"
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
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
	// Workers is the number of runs at a time. It does not change the results.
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
func (r *Replay) Run(ctx context.Context, policies []Policy, o RunOptions) ([]Result, error) {
	return inParallel(ctx, len(policies), o, func(ctx context.Context, j job) (Result, error) {
		return r.runOne(ctx, policies[j.task], j, nil)
	})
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
		e.Name = note.Name.String()
	}
	if note.Peer != engine.NoPeer {
		e.From = r.world.Nodes[note.Peer].Name
	}
	return e
}
