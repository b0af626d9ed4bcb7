package engine

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A run is one policy's pass through a world.
type run struct {
	*World
	Options
	seed  uint64
	queue event.Queue
	port  event.Port

	books Books
	// ranks gives each content's place in the ranking of its class as the run starts.
	ranks        []int32
	atWarmup     []Stores // by node
	markHalvings int

	nodes    []node
	carriers []*carrier // radios, then wires
	packets  slots.Pool[packet]
	held     slots.Pool[heldInterest]
	requests slots.Pool[request]
	streams  []stream
	nonces   *rand.Rand

	scratch scratch
	// arrival is set while a packet from a link is handled.
	arrival arrival
	// answering is set while a policy reads a control message.
	answering *echo
	// fault is the first of a policy's, and ends the run.
	fault error
}

// scratch is reused from call to call. Its packets are the copies that a forwarder may change.
type scratch struct {
	interest interest
	// prefetch is apart from interest, since a policy may fetch while that is in use.
	prefetch interest
	data     ndncache.Data
	list     []interest
	faces    []forward.Face
}

// Options are the extras of one run. Each may be left out.
type Options struct {
	// Progress is told, as often as every few microseconds, what share is done.
	Progress func(share float64)
	Trace    func(Note)
	// Gifts are offered to stores out of nowhere, as an oracle needs.
	Gifts []Gift
}

// Run replays a world under a policy.
func Run(ctx context.Context, w *World, build ndncache.Builder, seed uint64, o Options) (*Books, error) {
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	r := &run{World: w, Options: o, seed: seed, nonces: workload.Stream(seed, "nonces", 0)}
	r.port = r.queue.Attach(r)
	r.openBooks()
	if err := r.buildNodes(ctx, build); err != nil {
		return nil, err
	}
	r.start()

	if w.Warmup > 0 {
		if err := r.advance(ctx, w.Warmup, r.showTime); err != nil {
			return nil, err
		}
		r.endWarmup()
	}
	for i := range periods - 1 {
		period := &r.books.Timeline[i]
		if err := r.advance(ctx, period.End, r.showTime); err != nil {
			return nil, err
		}
		r.closePeriod(period)
	}
	if err := r.finish(ctx); err != nil {
		return nil, err
	}
	r.closePeriod(&r.books.Timeline[periods-1])
	r.closeAirBooks()
	o.Progress(1)
	return &r.books, nil
}

// start publishes what producers keep in their stores, and sets every timer going.
// Events of one instant run in the order in which they were set, so this order shows in the results.
func (r *run) start() {
	r.publish()
	r.startNodes()
	r.scheduleGifts()
	r.startUplink()
	r.startStreams()
	r.startBeacons()
}

// finish replays the last period, and gives its requests their whole lifetime, which may be far longer than the rest.
func (r *run) finish(ctx context.Context) error {
	if err := r.advance(ctx, r.Duration, r.showTime); err != nil {
		return err
	}
	show, end := progress.Begin(ctx, "waiting out the last requests")
	defer end()
	wait := r.longestWait()
	return r.advance(ctx, r.Duration.Add(wait), func(now ndncache.Time) { show(float64(now-r.Duration) / float64(wait)) })
}

// showTime stays short of 1, which is for the very end.
func (r *run) showTime(now ndncache.Time) {
	const nearlyAll = 0.999
	r.Progress(nearlyAll * float64(now) / float64(r.Duration))
}

// advance handles all the events before a time.
func (r *run) advance(ctx context.Context, until ndncache.Time, show func(now ndncache.Time)) error {
	const eventsBetweenChecks = 64 // few, since in a crowd one event may reach thousands of nodes
	done := false
	for !done {
		done = r.queue.Run(until, eventsBetweenChecks)
		if err := r.reasonToStop(ctx); err != nil {
			return err
		}
		show(r.queue.Now)
	}
	r.queue.Now = max(r.queue.Now, until)
	return nil
}

// longestWait is time enough for any request to end.
func (r *run) longestWait() time.Duration {
	var longest time.Duration
	for _, demand := range r.Demands {
		longest = max(longest, demand.Deadline(r.Duration, r.Duration).Sub(r.Duration))
	}
	return longest + time.Second
}

// The kinds of the run's own events, with what their A and B are.
const (
	nextRequest   uint8 = iota // a stream
	requestTimer               // a ticket
	downloadTimer              // a ticket
	fallbackTimer              // a ticket
	policyTimer                // a node
	nextBeacon                 // a node and a beacon
	uplinkSlotEnds
	giftArrives       // a gift
	contentIsReleased // a content
	holdEnds          // a node and a held Interest
)

// Handle takes the run's own events.
func (r *run) Handle(e event.Event) {
	switch e.Kind() {
	case nextRequest:
		r.onNextRequest(e.At, e.A)
	case requestTimer:
		r.retryOrExpire(e.At, ticket{slot: e.A, serial: e.B})
	case downloadTimer:
		r.onDownloadTimer(e.At, ticket{slot: e.A, serial: e.B})
	case fallbackTimer:
		r.fallBack(e.At, ticket{slot: e.A, serial: e.B})
	case policyTimer:
		r.nodes[e.A].onPolicyTimer(e.At)
	case nextBeacon:
		r.sendBeacon(e.At, e.A, e.B)
	case uplinkSlotEnds:
		r.closeUplinkSlot(e.At)
	case giftArrives:
		r.give(&r.Gifts[e.A])
	case contentIsReleased:
		r.release(e.At, e.A)
	case holdEnds:
		r.nodes[e.A].endHold(e.At, e.B)
	}
}
