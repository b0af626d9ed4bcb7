package engine

import (
	"context"
	"math/rand/v2"
	"time"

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
	interest interest
	data     ndncache.Data
}

// The kinds of the run's own events.
const (
	nextRequest uint8 = iota
	requestTimer
	policyTimer
	nextBeacon
)

// Run replays a world under a policy. It calls progress now and then with the share done.
func Run(ctx context.Context, w *World, build ndncache.Builder, seed uint64, progress func(float64)) (*Books, error) {
	r := &run{World: w, seed: seed, nonces: workload.Stream(seed, "nonces", 0)}
	r.port = r.queue.Attach(r)
	r.books = Books{Requests: make([]Requests, w.Groups), Traffic: make([]Traffic, len(w.Links)), Timeline: make([]Period, periods)}
	if err := r.build(build); err != nil {
		return nil, err
	}
	r.start()

	advance := func(until ndncache.Time) error {
		for done := false; !done && ctx.Err() == nil; {
			done = r.queue.Run(until, 1<<14)
			progress(min(1, float64(r.queue.Now)/float64(w.Duration)))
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
	progress(1)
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
		r.nodes[i].armPolicy()
	}
	for i := range r.Demands {
		for _, source := range r.Demands[i].Sources(r.seed, i) {
			r.streams = append(r.streams, stream{Source: source, terms: &r.Demands[i].Terms})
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
