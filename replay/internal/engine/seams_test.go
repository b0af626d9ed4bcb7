package engine_test

import (
	"testing"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/forward"
	"github.com/ndnroam/ndnroam/internal/graph"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

const (
	consumer, producer = 0, 1
	second             = ndncache.Time(time.Second)
)

// A ferry is a kind of link for two nodes. It lands each packet at the next whole second.
type ferry struct {
	link.RadioEnvironment
	port    event.Port
	packets []link.Packet
}

func openFerry(env link.RadioEnvironment) link.Medium {
	f := &ferry{RadioEnvironment: env}
	f.port = env.Queue.Attach(f)
	return f
}

func (f *ferry) Send(now ndncache.Time, p link.Packet) bool {
	f.port.Schedule((now/second+1)*second, 0, int32(len(f.packets)), 0)
	f.packets = append(f.packets, p)
	return true
}

func (f *ferry) Handle(e event.Event) {
	p := f.packets[e.A]
	f.Receiver.Receive(e.At, 1-p.From, p)
	f.Receiver.Done(e.At, p, true)
}

// A clockwork is a kind of workload. It asks for content 0 every ten seconds, and notes when each request is satisfied.
type clockwork struct {
	drawn       int32
	satisfiedAt map[int32]ndncache.Time
}

func (c *clockwork) Sources(workload.Run) []workload.Source { return []workload.Source{c} }
func (c *clockwork) RankContents(uint64, []int32)           {}
func (c *clockwork) Rate() float64                          { return 0.1 }
func (c *clockwork) Making(*workload.Request) int32         { return c.drawn }

func (c *clockwork) Next(ndncache.Time) workload.Request {
	c.drawn++
	return workload.Request{At: ndncache.Time(c.drawn) * 10 * second, Node: consumer}
}

func (c *clockwork) Ended(now ndncache.Time, number int32, satisfied bool) {
	if satisfied {
		c.satisfiedAt[number] = now
	}
}

func TestTheEngineRunsALinkAndAWorkloadThatItDoesNotKnow(t *testing.T) {
	pattern := &clockwork{satisfiedAt: map[int32]ndncache.Time{}}
	contacts := []geo.Contact{{A: consumer, B: producer, Down: 25}}
	w := &engine.World{
		Duration: 25 * second,
		Groups:   1,
		Nodes: []engine.Node{
			{Node: ndncache.Node{ID: consumer, Capacity: 1}, Radios: []int{0}},
			{Node: ndncache.Node{ID: producer}, Radios: []int{0}},
		},
		Links:      []string{"ferry"},
		Radios:     []engine.Radio{{Kind: forward.ClearRadio, Reach: link.NewReach(2, contacts, 25), Open: openFerry, Range: 1}},
		Forwarding: forward.Settings{HopLimit: 1},
		Demands:    []workload.Demand{{Terms: workload.Terms{Lifetime: 5 * time.Second}, Pattern: pattern}},
	}
	w.Routing = engine.NewRouting(make(graph.Graph, 2), w.Nodes)
	w.Catalogue.AddClass(workload.ClassSettings{Count: 1, ProducerSets: [][]int32{{producer}}})

	policy := fixture.Must(ndnroam.Parse("lce+lru"))(t)
	books := fixture.Must(engine.Run(t.Context(), w, policy, 1, engine.Options{}))(t)
	fixture.Equal(t, "requests satisfied", books.Requests[0].Satisfied, 2)
	fixture.Equal(t, "the first, after a crossing each way", pattern.satisfiedAt[1], 12*second)
	fixture.Equal(t, "the second, from the consumer's own store", pattern.satisfiedAt[2], 20*second)
}
