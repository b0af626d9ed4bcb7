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
	stations, devices = 2, 20
	relay             = stations + devices - 1
)

// network has two stations, and devices of which a quarter wait for /hot in each slot while one holds it.
func network(t *testing.T, s ocp.Settings, see func([]ocp.Chunk)) *mesh.Mesh {
	nodes := slices.Repeat([]ndncache.Node{{Capacity: 50, Consumer: true, Sensors: ndncache.Sensors{
		Neighbours: func(_ ndncache.Time, to []ndncache.NodeID) []ndncache.NodeID { return append(to, 1, 2, 3, 4, 5) },
	}}}, stations+devices)
	nodes[0], nodes[1] = ndncache.Node{Station: true}, ndncache.Node{Station: true}
	m := mesh.New(t, func(node ndncache.Node) (ndncache.Policy, error) {
		if see != nil {
			return ocp.Watched(node, see)
		}
		return ocp.New(node, s)
	}, nodes...)
	m.Offer(2, "/hot", 1)
	for node := 3; node < 8; node++ {
		for range 6 {
			m.Ask(node, "/hot", 0)
		}
	}
	m.Ask(8, "/hot", 1)
	return m
}

// hot is the model of that chunk, worked out by hand: 13 of 20 are idle, and 30 requests came in 30 s.
var hot = ocp.Chunk{Start: ocp.Shares{A: 0.65, B: 0.25, Bf: 0.05, Y: 0.05}, Beta: 30.0 / 13 / 30, Spread: 5}

func keeps(m *mesh.Mesh, name string) bool {
	defer m.Caches[relay].Erase(m.Now, ndncache.MustParseName(name))
	return m.Offer(relay, name, 1)
}

func TestStationsPoolReportsOnce(t *testing.T) {
	var seen [][]ocp.Chunk
	m := network(t, ocp.Settings{}, func(chunks []ocp.Chunk) { seen = append(seen, chunks) })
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
	m := network(t, ocp.Settings{Psi: hot.Psi}, nil)
	m.RunTo(30*time.Second + threshold - 50*time.Millisecond)
	fixture.Equal(t, "before", keeps(m, "/hot"), true)
	fixture.Equal(t, "a chunk that nobody reported", keeps(m, "/cold"), false)
	m.RunTo(30*time.Second + threshold + 50*time.Millisecond)
	fixture.Equal(t, "after", keeps(m, "/hot"), false)
	fixture.Equal(t, "the consumer, after", m.Offer(relay, "/hot", 0), true)
}

func TestFaultsLeaveTheFallback(t *testing.T) {
	for _, fault := range []string{"lost", "cut", "late", "stations down"} {
		m := network(t, ocp.Settings{}, nil)
		var delayed []mesh.Letter
		m.Tamper = func(l mesh.Letter) []mesh.Letter {
			if l.To == relay && fault == "cut" {
				l.Message = l.Message[:len(l.Message)-1]
			} else if l.To == relay {
				delayed = append(delayed, l)
				return nil
			}
			return []mesh.Letter{l}
		}
		if fault == "stations down" {
			m.Tamper, m.Down[0], m.Down[1] = nil, true, true
		}
		m.RunTo(59 * time.Second)
		fixture.Equal(t, fault+": falls back to caching", keeps(m, "/cold"), true)
		fixture.Equal(t, fault+": refused", m.Refused > 0, fault == "cut")
		if m.RunTo(61 * time.Second); fault == "late" {
			m.Deliver(delayed[0])
			fixture.Equal(t, "last slot's plan is not followed", keeps(m, "/cold"), true)
			m.Deliver(delayed[len(delayed)-1])
			fixture.Equal(t, "this slot's is", keeps(m, "/cold"), false)
		}
	}
	fixture.Equal(t, "fallback=skip", keeps(network(t, ocp.Settings{Fallback: "skip"}, nil), "/hot"), false)
}

func TestAnotherStationTakesOver(t *testing.T) {
	m := network(t, ocp.Settings{}, nil)
	m.RunTo(25 * time.Second)
	m.Down[0] = true
	m.RunTo(31 * time.Second)
	fixture.Equal(t, "no plan in the slot that the leader was preparing", keeps(m, "/cold"), true)
	m.RunTo(61 * time.Second)
	fixture.Equal(t, "a plan in the next", keeps(m, "/cold"), false)
}
