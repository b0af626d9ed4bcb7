package ocp_test

import (
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/coordination/ocp"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/fixture/mesh"
	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	stations = 2
	devices  = 20
)

// The stations are the first nodes. These are the devices with a part to play.
const (
	holder        = stations
	firstConsumer = holder + 1
	waitingRelay  = firstConsumer + devices/4
	relay         = stations + devices - 1
)

// network has two stations, and devices of which a quarter wait for /hot in each slot while one holds it.
func network(t *testing.T, build ndncache.Builder) *mesh.Mesh {
	device := ndncache.Node{Capacity: 50, Consumer: true}
	device.Sensors.Neighbours = func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID {
		return append(to, 1, 2, 3, 4, 5)
	}
	nodes := slices.Repeat([]ndncache.Node{device}, stations+devices)
	for i := range stations {
		nodes[i] = ndncache.Node{Station: true}
	}
	m := mesh.New(t, build, nodes...)

	m.Offer(holder, "/hot", 1)
	for consumer := firstConsumer; consumer < waitingRelay; consumer++ {
		for range 6 {
			m.Ask(consumer, "/hot", 0)
		}
	}
	m.Ask(waitingRelay, "/hot", 1)
	return m
}

func ocpWith(s ocp.Settings) ndncache.Builder {
	return func(node ndncache.Node) (ndncache.Policy, error) { return ocp.New(node, s) }
}

// hot is the model of that chunk, worked out by hand: 13 of 20 are idle, and 30 requests came in 30 s.
var hot = ocp.Chunk{Start: ocp.Shares{A: 0.65, B: 0.25, Bf: 0.05, Y: 0.05}, Beta: 30.0 / 13 / 30, Spread: 5}

// keeps reports whether the relay would cache a name now.
func keeps(m *mesh.Mesh, name string) bool {
	defer m.Caches[relay].Erase(m.Now, ndncache.MustParseName(name))
	return m.Offer(relay, name, 1)
}

func TestStationsPoolReportsOnce(t *testing.T) {
	var seen [][]ocp.Chunk
	m := network(t, func(node ndncache.Node) (ndncache.Policy, error) {
		return ocp.Watched(node, func(chunks []ocp.Chunk) { seen = append(seen, chunks) })
	})
	m.Tamper = func(l mesh.Letter) []mesh.Letter { return []mesh.Letter{l, l} }
	m.RunTo(30 * time.Second)
	if len(seen) != 1 || len(seen[0]) != 1 {
		t.Fatalf("solved %+v, want one chunk once", seen)
	}

	got := seen[0][0]
	fixture.Near(t, "β", got.Beta, hot.Beta, 1e-12)
	fixture.Near(t, "λ|E|", got.Spread, hot.Spread, 1e-6)
	for i, share := range array(got.Start) {
		fixture.Near(t, "share", share, array(hot.Start)[i], 1e-12)
	}
}

func TestRelaysCacheUntilTheThreshold(t *testing.T) {
	hot := hot
	hot.Psi = 0.9
	threshold := fixture.Must(hot.Solve())(t).Threshold
	if threshold < time.Second || threshold > 20*time.Second {
		t.Fatalf("the case is no test, with a threshold of %v", threshold)
	}

	m := network(t, ocpWith(ocp.Settings{Psi: hot.Psi}))
	m.RunTo(30*time.Second + threshold - 50*time.Millisecond)
	fixture.Equal(t, "before", keeps(m, "/hot"), true)
	fixture.Equal(t, "a chunk that nobody reported", keeps(m, "/cold"), false)

	m.RunTo(30*time.Second + threshold + 50*time.Millisecond)
	fixture.Equal(t, "after", keeps(m, "/hot"), false)
	fixture.Equal(t, "the consumer, after", m.Offer(relay, "/hot", 0), true)
}

func TestFaultsLeaveTheFallback(t *testing.T) {
	// fallsBack runs to the end of the first slot that has a plan.
	fallsBack := func(t *testing.T, m *mesh.Mesh, wantRefused bool) {
		t.Helper()
		m.RunTo(59 * time.Second)
		fixture.Equal(t, "falls back to caching", keeps(m, "/cold"), true)
		fixture.Equal(t, "refused", m.Refused > 0, wantRefused)
	}

	t.Run("lost, then late", func(t *testing.T) {
		m := network(t, ocpWith(ocp.Settings{}))
		var withheld []mesh.Letter
		m.Tamper = func(l mesh.Letter) []mesh.Letter {
			if l.To == relay {
				withheld = append(withheld, l)
				return nil
			}
			return []mesh.Letter{l}
		}
		fallsBack(t, m, false)

		m.RunTo(61 * time.Second)
		m.Deliver(withheld[0])
		fixture.Equal(t, "last slot's plan is not followed", keeps(m, "/cold"), true)
		m.Deliver(withheld[len(withheld)-1])
		fixture.Equal(t, "this slot's is", keeps(m, "/cold"), false)
	})

	t.Run("cut", func(t *testing.T) {
		m := network(t, ocpWith(ocp.Settings{}))
		m.Tamper = func(l mesh.Letter) []mesh.Letter {
			if l.To == relay {
				l.Message = l.Message[:len(l.Message)-1]
			}
			return []mesh.Letter{l}
		}
		fallsBack(t, m, true)
		m.RunTo(61 * time.Second)
	})

	t.Run("stations down", func(t *testing.T) {
		m := network(t, ocpWith(ocp.Settings{}))
		for station := range ndncache.NodeID(stations) {
			m.Down[station] = true
		}
		fallsBack(t, m, false)
		m.RunTo(61 * time.Second)
	})

	skipping := network(t, ocpWith(ocp.Settings{Fallback: "skip"}))
	fixture.Equal(t, "fallback=skip", keeps(skipping, "/hot"), false)
}

func TestAnotherStationTakesOver(t *testing.T) {
	const leader = 0
	m := network(t, ocpWith(ocp.Settings{}))
	m.RunTo(25 * time.Second)
	m.Down[leader] = true

	m.RunTo(31 * time.Second)
	fixture.Equal(t, "no plan in the slot that the leader was preparing", keeps(m, "/cold"), true)
	m.RunTo(61 * time.Second)
	fixture.Equal(t, "a plan in the next", keeps(m, "/cold"), false)
}
