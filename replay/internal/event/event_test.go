package event

import (
	"math/rand/v2"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A judge checks the order of events, whose A counts them as they were scheduled. It answers some with another.
type judge struct {
	port                          Port
	random                        *rand.Rand
	latest                        Event
	scheduled, handled, misplaced int32
}

func (j *judge) schedule(from ndncache.Time) {
	const step = 10 * soon // few times, so that many events share each
	j.scheduled++
	j.port.Schedule(from+step*ndncache.Time(j.random.IntN(1000)), 0, j.scheduled, 0)
}

func (j *judge) Handle(e Event) {
	if e.At < j.latest.At || e.At == j.latest.At && e.A < j.latest.A {
		j.misplaced++
	}
	j.latest = e
	j.handled++
	if j.handled%16 == 0 {
		j.schedule(e.At)
	}
}

func TestEventsKeepTheirOrderAcrossPages(t *testing.T) {
	fixture.Long(t)
	const events = 2*pageSize + 1000
	var q Queue
	j := &judge{random: rand.New(rand.NewPCG(1, 1))}
	j.port = q.Attach(j)
	for range events {
		j.schedule(0)
	}
	fixture.Equal(t, "events that wait", q.Len(), events)

	q.Run(ndncache.Never, 2*events)
	fixture.Equal(t, "events handled", j.handled, j.scheduled)
	fixture.Equal(t, "events out of order", j.misplaced, 0)
}
