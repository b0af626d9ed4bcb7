package engine

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// periods is the length of the timeline.
const periods = 50

// A run is one policy's pass through a world.
type run struct {
	*World
	Options
	seed  uint64
	queue event.Queue
	port  event.Port
	books Books

	nodes    []node
	channels []*channel // radios, then wires
	packets  slots.Pool[packet]
	requests slots.Pool[request]
	streams  []stream
	nonces   *rand.Rand
	// interest and data are the copies that a receiver may change.
	interest, fetched interest
	data              ndncache.Data
	list              []interest
	// byCellular is set while Data that came by the cellular link is handled.
	byCellular bool
	scratch    []forward.Face
	markBits   int
}

// Options are the extras of one run. Each may be left out.
type Options struct {
	// Progress is told now and then what share is done.
	Progress func(share float64)
	Trace    func(Note)
	// Gifts are offered to stores out of nowhere, as an oracle needs.
	Gifts []Gift
}

// A Gift is a content that comes to a node's store without crossing a link.
type Gift struct {
	At            ndncache.Time
	Node, Content int32
}

// The kinds of the run's own events.
const (
	nextRequest uint8 = iota
	requestTimer
	policyTimer
	nextBeacon
	lastResort
	slotEnd
	gift
)

// Run replays a world under a policy.
func Run(ctx context.Context, w *World, build ndncache.Builder, seed uint64, o Options) (*Books, error) {
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	r := &run{World: w, Options: o, seed: seed, nonces: workload.Stream(seed, "nonces", 0)}
	r.port = r.queue.Attach(r)
	r.books = Books{Requests: make([]Requests, w.Groups), Traffic: make([]Traffic, len(w.Links)), Timeline: make([]Period, periods)}
	if err := r.build(build); err != nil {
		return nil, err
	}
	r.start()

	advance := func(until ndncache.Time) error {
		for done := false; !done && ctx.Err() == nil; {
			done = r.queue.Run(until, 1<<14)
			o.Progress(min(1, float64(r.queue.Now)/float64(w.Duration)))
		}
		r.queue.Now = max(r.queue.Now, until)
		return ctx.Err()
	}
	ranks := r.ranks()
	var warm []Stores
	if w.Warmup > 0 {
		if err := advance(w.Warmup); err != nil {
			return nil, err
		}
		warm = r.endWarmup()
	}
	for i := range r.books.Timeline {
		p := &r.books.Timeline[i]
		p.End = w.Warmup + ndncache.Time(float64(w.Duration-w.Warmup)*float64(i+1)/periods)
		until := p.End
		if i == periods-1 {
			until = w.Duration.Add(r.longestWait()) // the last requests get their whole lifetime
		}
		if err := advance(until); err != nil {
			return nil, err
		}
		r.closePeriod(p, warm, ranks)
	}
	o.Progress(1)
	return &r.books, nil
}

func (r *run) longestWait() time.Duration {
	longest := time.Second
	for _, d := range r.Demands {
		longest = max(longest, d.Lifetime+time.Second)
	}
	return longest
}

// start publishes what producers keep in their stores, and sets every timer going.
func (r *run) start() {
	for i := range r.Catalogue.Contents {
		if c := &r.Catalogue.Contents[i]; c.Keeping != workload.Durable {
			for _, producer := range c.Producers {
				r.data = dataOf(c)
				r.nodes[producer].Cache.Publish(0, &r.data, int32(i), c.Keeping == workload.Pinned)
			}
		}
	}
	for i := range r.nodes {
		if r.nodes[i].armPolicy(); r.Hello != nil {
			r.nodes[i].hello.Start(0)
		}
	}
	for _, g := range r.Gifts {
		r.port.Schedule(g.At, gift, g.Node, g.Content)
	}
	if r.Uplink != nil {
		r.books.Uplink = make([]UplinkBooks, len(r.Uplink.Nodes))
		r.port.Schedule(ndncache.Time(r.Uplink.Slot-1), slotEnd, 0, 0)
	}
	for i := range r.Demands {
		for _, source := range r.Demands[i].Sources(&r.Catalogue, r.seed, i) {
			s := stream{Source: source, terms: &r.Demands[i].Terms}
			if r.Demands[i].Class.Titles != nil {
				s.player = new(player)
			}
			r.streams = append(r.streams, s)
			r.drawRequest(int32(len(r.streams)-1), 0)
		}
	}
	for i, b := range r.Beacons {
		offsets := workload.Stream(r.seed, "beacons", i)
		for _, node := range b.Nodes {
			r.port.Schedule(ndncache.Time(offsets.Int64N(int64(b.Period))), nextBeacon, node, int32(i))
		}
	}
}

// Handle takes the run's own events.
func (r *run) Handle(e event.Event) {
	switch e.Kind() {
	case nextRequest:
		r.makeRequest(e.At, e.A)
	case requestTimer:
		r.checkRequest(e.At, ticket{e.A, e.B})
	case policyTimer:
		r.nodes[e.A].runPolicy(e.At)
	case nextBeacon:
		r.sendBeacon(e.At, e.A, e.B)
	case lastResort:
		r.askStation(e.At, ticket{e.A, e.B})
	case slotEnd:
		r.closeSlot(e.At)
	case gift:
		r.data = dataOf(&r.Catalogue.Contents[e.B])
		r.nodes[e.A].Cache.OnData(e.At, &r.data, &ndncache.Interest{Name: r.data.Name, Hops: 1}, e.B)
	}
}

func (r *run) sendBeacon(now ndncache.Time, from, index int32) {
	if now >= r.Duration {
		return
	}
	b := &r.Beacons[index]
	present := r.Nodes[from].nextPresent(now)
	if c := r.channels[b.Radio]; present == now {
		c.traffic.Beacons += int64(b.Size)
		c.Send(now, link.Packet{Handle: noPacket, From: from, To: link.Broadcast, Size: b.Size})
	}
	skipped := min(present, r.Duration).Sub(now).Truncate(b.Period)
	r.port.Schedule(now.Add(skipped+b.Period), nextBeacon, from, index)
}
