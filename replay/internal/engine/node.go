package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

const maxPending = 1 << 16

// A node is the host of one forwarder.
type node struct {
	*forward.Forwarder[dataRef, baggage]
	run  *run
	spec *Node
	port event.Port
	// policyDue is when the policy's timer is set for.
	policyDue ndncache.Time
	// faces leaves out the cellular link.
	faces    []forward.Face
	cellular *carrier
	cell     cell
	// prefetched is nil until its policy first fetches.
	prefetched *ndncache.PerEntry[unusedCopy]
	// hello is nil unless the world has that protocol.
	hello *forward.Hello[dataRef, baggage]
}

// buildNodes gives every node its faces, its policy and its forwarder.
func (r *run) buildNodes(ctx context.Context, build ndncache.Builder) error {
	r.nodes = make([]node, len(r.Nodes))
	for i := range r.nodes {
		r.nodes[i] = node{run: r, spec: &r.Nodes[i], policyDue: ndncache.Never}
	}
	r.openRadios()
	r.openWires()

	isProducer := r.durableProducers()
	for i := range r.nodes {
		if err := r.reasonToStop(ctx); err != nil {
			return err
		}
		n := &r.nodes[i]
		n.port = r.queue.Attach(n)
		cache, err := n.newCache(build)
		if err != nil {
			return fmt.Errorf("node %s: %w", n.spec.Name, err)
		}
		if cache.Policy().Oracle {
			r.books.Oracle = true
		}
		n.buildForwarder(cache, isProducer[i])
	}
	return nil
}

func (n *node) newCache(build ndncache.Builder) (*ndncache.Cache[dataRef], error) {
	told := n.spec.Node
	told.Seed = n.run.seed
	told.Overhear = n.run.Overhear
	told.Unicast = n.run.Forwarding.Random
	told.Sensors = n.sensors()
	return ndncache.New[dataRef](told, n.traced(build), nil)
}

func (n *node) buildForwarder(cache *ndncache.Cache[dataRef], isProducer bool) {
	r := n.run
	config := forward.Config[dataRef, baggage]{
		Settings:   r.Forwarding,
		Faces:      n.faces,
		Relay:      n.spec.Relay,
		Producer:   isProducer,
		Neighbours: n.neighbours,
		SendOffer:  n.sendOffer,
		Rand:       workload.Stream(r.seed, "forwarding", int(n.index())),
	}
	config.MaxPending = maxPending
	if r.Routing.isWired(n.index()) || n.cellular != nil {
		config.Route = n.route
	}
	if slices.ContainsFunc(n.spec.Radios, func(radio int) bool { return r.carriers[radio].field != nil }) {
		config.Chance = n.chance
	}
	if r.FarthestFirst {
		config.MetresTo = n.metresTo
	}
	if r.Hello == nil {
		n.Forwarder = forward.New[dataRef, baggage](config, cache, n)
		return
	}
	n.hello = forward.NewHello[dataRef, baggage](*r.Hello, config, cache, n)
	n.Forwarder = n.hello.Forwarder
}

func (r *run) startNodes() {
	for i := range r.nodes {
		n := &r.nodes[i]
		n.setPolicyTimer()
		if n.hello != nil {
			n.hello.Start(0)
		}
	}
}

func (n *node) index() int32 { return int32(n.spec.ID) }

// trackTime is the reading of the tracks' clock, which stops at the replay's end.
func (r *run) trackTime(at ndncache.Time) geo.Seconds { return event.SecondsAt(min(at, r.Duration)) }

func (n *node) place(at ndncache.Time) geo.Point {
	place, _, _ := n.spec.Track.At(n.run.trackTime(at))
	return place
}

// Wake sets a timer for the forwarder. That of an absent node waits for its return.
func (n *node) Wake(at ndncache.Time, t forward.Ticket) {
	if due := n.spec.NextPresent(at); due != ndncache.Never {
		n.port.Schedule(due, 0, t.Slot, int32(t.Serial))
	}
}

// Handle wakes the forwarder.
func (n *node) Handle(e event.Event) {
	t := forward.Ticket{Slot: e.A, Serial: uint32(e.B)}
	if n.hello != nil {
		n.hello.OnWake(e.At, t)
	} else {
		n.OnWake(e.At, t)
	}
}

// setPolicyTimer sets the timer, if the policy is due sooner than it is set for.
func (n *node) setPolicyTimer() {
	if n.Cache.Due() >= n.policyDue {
		return
	}
	due := n.spec.NextPresent(max(n.Cache.Due(), n.run.queue.Now))
	if due < n.policyDue && due < n.run.Duration {
		n.policyDue = due
		n.run.port.Schedule(due, policyTimer, n.index(), 0)
	}
}

func (n *node) onPolicyTimer(now ndncache.Time) {
	if now != n.policyDue {
		return // the timer has been set anew since
	}
	n.policyDue = ndncache.Never
	n.Expire(now)
	n.Cache.OnTimer(now, n)
	n.afterPolicy()
}
