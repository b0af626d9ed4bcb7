package engine

import (
	"fmt"
	"slices"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A node is the host of one forwarder. Its Data packets are numbers of contents.
type node struct {
	*forward.Forwarder[int32, baggage]
	run  *run
	spec *Node
	port event.Port
	// armed is when the policy's timer is set for.
	armed ndncache.Time
	// faces leaves out the cellular link.
	faces    []forward.Face
	cellular *channel
	cell     cell
	hello    *forward.Hello[int32, baggage]
}

func (r *run) build(build ndncache.Builder) error {
	r.nodes = make([]node, len(r.Nodes))
	faces := r.openChannels()
	producers := make([]bool, len(r.Nodes))
	for _, c := range r.Catalogue.Contents {
		for _, p := range c.Producers {
			producers[p] = producers[p] || c.Keeping == workload.Durable
		}
	}
	const mostPending = 1 << 16
	for i := range r.nodes {
		n := &r.nodes[i]
		n.run, n.spec, n.armed, n.faces = r, &r.Nodes[i], ndncache.Never, faces[i]
		n.port = r.queue.Attach(n)
		told := n.spec.Node
		told.Seed, told.Overhear, told.Unicast, told.Sensors = r.seed, r.Overhear, r.Forwarding.Random, n.sensors()
		cache, err := ndncache.New[int32](told, n.traced(build), nil)
		if err != nil {
			return fmt.Errorf("node %s: %w", n.spec.Name, err)
		}
		r.books.Oracle = r.books.Oracle || cache.Policy().Oracle
		config := forward.Config[int32, baggage]{
			Settings: r.Forwarding, Faces: faces[i], Relay: n.spec.Relay, Producer: producers[i],
			Rand: workload.Stream(r.seed, "forwarding", i), Neighbours: n.neighbours,
		}
		if config.MaxPending = mostPending; r.Routing.wired(n.index()) {
			config.Route = n.route
		}
		if r.Hello != nil {
			n.hello = forward.NewHello[int32, baggage](*r.Hello, config, cache, n)
			n.Forwarder = n.hello.Forwarder
		} else {
			n.Forwarder = forward.New[int32, baggage](config, cache, n)
		}
	}
	return nil
}

func (n *node) index() int32 { return int32(n.spec.ID) }

func dataOf(c *workload.Content) ndncache.Data {
	return ndncache.Data{Name: c.Name, Size: int(c.Size), Freshness: c.Freshness}
}

// Produce answers from the node's durable contents.
func (n *node) Produce(_ ndncache.Time, in *interest, data *ndncache.Data) (int32, bool) {
	c := &n.run.Catalogue.Contents[in.Baggage.content]
	if c.Keeping != workload.Durable || !slices.Contains(c.Producers, n.index()) {
		return 0, false
	}
	*data = dataOf(c)
	return in.Baggage.content, true
}

// SendInterest puts an Interest on a link.
func (n *node) SendInterest(now ndncache.Time, to forward.Face, in *interest) {
	handle, p := n.run.packets.Take()
	p.kind, p.interest = interestPacket, *in
	c, size, tags := n.run.channels[to.Link], interestOverhead+len(in.Name.Wire()), in.Tags.WireSize()
	*c.traffic.column(&c.traffic.Interests, in.Baggage) += int64(size)
	c.traffic.Tags += int64(tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}

// SendData puts Data on a link, or hands it to the application.
func (n *node) SendData(now ndncache.Time, to forward.Face, data *ndncache.Data, content int32, b baggage) {
	if to.Kind == forward.App {
		n.run.endRequest(now, b.ticket, data)
		return
	}
	handle, p := n.run.packets.Take()
	p.kind, p.data, p.content = dataPacket, *data, content
	c, size, tags := n.run.channels[to.Link], dataOverhead+len(data.Name.Wire())+data.Size, data.Tags.WireSize()
	*c.traffic.column(&c.traffic.Data, b) += int64(size)
	c.traffic.Tags += int64(tags)
	c.send(now, handle, n.index(), to.Peer, size+tags)
}

// Wake sets a timer for the forwarder.
func (n *node) Wake(at ndncache.Time, t forward.Ticket) {
	if at = n.spec.nextPresent(at); at != ndncache.Never {
		n.port.Schedule(at, 0, t.Slot, int32(t.Serial))
	}
}

// Handle wakes the forwarder.
func (n *node) Handle(e event.Event) {
	if t := (forward.Ticket{Slot: e.A, Serial: uint32(e.B)}); n.hello != nil {
		n.hello.OnWake(e.At, t)
	} else {
		n.OnWake(e.At, t)
	}
}

// neighbours appends a face to each node in reach, but for those on the cellular link.
func (n *node) neighbours(now ndncache.Time, to []forward.Face) []forward.Face {
	for _, face := range n.faces {
		if face.Kind == forward.Wire {
			to = append(to, face)
			continue
		}
		c := n.run.channels[face.Link]
		for _, contact := range c.neighbours.Of(now, n.index()) {
			to = append(to, c.face(contact.Peer))
		}
	}
	return to
}

func (n *node) hasNeighbour(now ndncache.Time) bool {
	for _, face := range n.faces {
		if face.Kind == forward.Wire || len(n.run.channels[face.Link].neighbours.Of(now, n.index())) > 0 {
			return true
		}
	}
	return false
}
