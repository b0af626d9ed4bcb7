package link

import (
	"cmp"
	"time"

	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
)

var idealKind = Kind{Name: "ideal", Face: forward.ClearRadio, takes: []*option{delayOption}, prepare: prepareIdeal}

// An ideal radio takes a fixed time for any packet, and loses it only if the
// contact does not last that long.
type ideal struct {
	flights
	delay time.Duration
}

func prepareIdeal(s RadioSettings) (Opener, error) {
	delay := *cmp.Or(s.Delay, new(time.Millisecond))
	return func(env RadioEnvironment) Medium {
		m := &ideal{
			flights: flights{RadioEnvironment: env, overhear: s.Overhear},
			delay:   delay,
		}
		m.port = env.Queue.Attach(m)
		return m
	}, nil
}

// Send never refuses.
func (m *ideal) Send(now ndncache.Time, p Packet) bool {
	m.Counters.Frames++
	m.countTransmission(now, p.From, p.Size, 0)
	m.launch(p, now, now.Add(m.delay))
	return true
}

// Handle delivers a packet.
func (m *ideal) Handle(e event.Event) { m.land(e.At, e.A) }
