package workload

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestTheTimeoutFollowsItsFormula(t *testing.T) {
	e := newRTOEstimator()
	fixture.Equal(t, "at first", e.timeout(), time.Second)
	for range 10 {
		e.backOff()
	}
	fixture.Equal(t, "backed off", e.timeout(), 64*time.Second)

	e.sample(2 * time.Second)
	fixture.Equal(t, "2 s, and four times half of it", e.timeout(), 6*time.Second)
	e.sample(10 * time.Second)
	fixture.Equal(t, "3 s, and four times 2.75 s", e.timeout(), 14*time.Second)
	for range 4 {
		e.backOff()
	}
	fixture.Equal(t, "the longest", e.timeout(), 200*time.Second)

	for range 100 {
		e.sample(time.Millisecond)
	}
	e.backOff()
	fixture.Equal(t, "twice the shortest", e.timeout(), 400*time.Millisecond)
}

// A plainConsumer is the rule written the slow way: it looks at every timer at every check.
type plainConsumer struct {
	rto                rtoEstimator
	sent               map[int32]ndncache.Time
	timedOut, repeated map[int32]bool
}

func (c *plainConsumer) check(now ndncache.Time) {
	timeout := c.rto.timeout()
	for rank, at := range c.sent {
		if at.Add(timeout) <= now {
			c.rto.backOff()
			c.timedOut[rank] = true
			c.repeated[rank] = true
			delete(c.sent, rank)
		}
	}
}

func (c *plainConsumer) ask(now ndncache.Time, rank int32) (_ int32, isRetransmission bool) {
	isRetransmission = len(c.timedOut) > 0
	if isRetransmission {
		rank = slices.Min(slices.Collect(maps.Keys(c.timedOut)))
		delete(c.timedOut, rank)
	}
	if _, waits := c.sent[rank]; waits {
		c.repeated[rank] = true
	} else {
		c.sent[rank] = now
	}
	return rank, isRetransmission
}

func (c *plainConsumer) receive(now ndncache.Time, rank int32) {
	if at, waits := c.sent[rank]; waits && !c.repeated[rank] {
		c.rto.sample(now.Sub(at))
	}
	delete(c.sent, rank)
	delete(c.timedOut, rank)
	delete(c.repeated, rank)
}

func TestRetransmissionsMatchAPlainModel(t *testing.T) {
	const (
		step  = ndncache.Time(10 * time.Millisecond)
		steps = 50_000
	)
	random := rand.New(rand.NewPCG(1, 1))
	for _, answerChance := range []float64{0, 0.002, 0.05} {
		books := new(Books)
		ours := newRetransmitter(nil, Run{Books: books})
		plain := plainConsumer{
			rto:      newRTOEstimator(),
			sent:     map[int32]ndncache.Time{},
			timedOut: map[int32]bool{},
			repeated: map[int32]bool{},
		}

		var retransmissions int64
		var latest int32
		for now := step; now < steps*step; now += step {
			if now%checkPeriod == 0 {
				plain.check(now)
			}
			if random.Float64() < 0.02 {
				rank := random.Int32N(40)
				request := Request{At: now, Content: rank, Rank: rank}
				latest = ours.Making(&request)
				want, isRetransmission := plain.ask(now, rank)
				if request.Content != want {
					t.Fatalf("at %v it asks for %d, want %d", now, request.Content, want)
				}
				if isRetransmission {
					retransmissions++
				}
			}
			if random.Float64() < answerChance {
				ours.Ended(now, latest, true)
				plain.receive(now, latest)
			}
		}
		fixture.Equal(t, "counted", books.Retransmissions, retransmissions)
		fixture.Equal(t, "there were many", retransmissions > 100, true)
	}
}
