package serve

import (
	"bytes"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// A restless coordinator always wants its next tick now.
type restless struct{ ticks int }

func (*restless) Receive(ndncache.Time, ndncache.NodeID, []byte, ndncache.Sender) error { return nil }

func (r *restless) Tick(now ndncache.Time, _ ndncache.Sender) ndncache.Time {
	r.ticks++
	return now
}

func TestAStoreThatCouldFillTheMemoryIsLogged(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "1GiB")
	warns := func(node ndncache.Node) bool {
		var log bytes.Buffer
		s := Server{Config: Config{Node: node, Log: slog.New(slog.NewTextHandler(&log, nil))}}
		s.warnOfLargeStore()
		return strings.Contains(log.String(), "lower --capacity")
	}
	fixture.Equal(t, "a warning for a million packets of up to 8.8 kB", warns(ndncache.Node{Capacity: 1e6}), true)
	fixture.Equal(t, "a warning for a million bytes", warns(ndncache.Node{Capacity: 1e6, InBytes: true}), false)
}

func TestAPolicyThatNeverRestsIsLoggedAndSlowed(t *testing.T) {
	policy := new(restless)
	var log bytes.Buffer
	now := ndncache.Time(0)
	s := fixture.Must(Listen(Config{
		Build: func(ndncache.Node) (ndncache.Policy, error) {
			return ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.LRU(), Coordinator: policy}, nil
		},
		Log: slog.New(slog.NewTextHandler(&log, nil)),
		Now: func() ndncache.Time { return now },
	}))(t)
	tickEachMillisecond := func(length time.Duration) {
		for range length / time.Millisecond {
			now = now.Add(time.Millisecond)
			s.locked(s.tick)
			s.reportFault()
		}
	}

	tickEachMillisecond(5 * time.Second)
	policy.ticks = 0
	tickEachMillisecond(5 * time.Second)
	fixture.Equal(t, "ticks in 5 s", policy.ticks, 50)
	fixture.Equal(t, "complaints", strings.Count(log.String(), "its Tick keeps asking"), 1)
}
