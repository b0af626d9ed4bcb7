package bounds

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/slots"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// journeys finds the foremost journeys from some sources, by Dijkstra's algorithm over contacts.
type journeys struct {
	*Spread
	// arrivals holds the earliest at each node, and departures when the journey to it left its source.
	arrivals, departures []ndncache.Time
	reached              []int32
	frontier             slots.Heap[ndncache.Time]
}

func newJourneys(s *Spread) *journeys {
	nodes := len(s.world.Nodes)
	return &journeys{
		Spread:     s,
		arrivals:   slices.Repeat([]ndncache.Time{ndncache.Never}, nodes),
		departures: make([]ndncache.Time, nodes),
	}
}

// forget makes ready for other sources.
func (j *journeys) forget() {
	for _, node := range j.reached {
		j.arrivals[node] = ndncache.Never
		j.frontier.Remove(node)
	}
	j.reached = j.reached[:0]
}

func (j *journeys) reach(node int32, at, departure ndncache.Time) {
	if at >= j.arrivals[node] {
		return
	}
	if j.arrivals[node] == ndncache.Never {
		j.reached = append(j.reached, node)
	}
	j.arrivals[node] = at
	j.departures[node] = departure
	j.frontier.Set(node, at)
}

const noGoal = -1

// run goes on up to a time, or until a goal is reached.
func (j *journeys) run(until ndncache.Time, goal int32, contactsOf func(radio int, node int32) []link.Contact) {
	for j.frontier.Len() > 0 {
		node, at := j.frontier.Min()
		if node == goal || at > until {
			return
		}
		j.frontier.Remove(node)
		departure := j.departures[node]
		for _, peer := range j.world.Routing.Wired(node) {
			j.reach(peer, at, departure)
		}
		for _, radio := range j.world.Nodes[node].Radios {
			if !j.carries(radio) {
				continue
			}
			for _, contact := range contactsOf(radio, node) {
				if contact.Down >= at {
					j.reach(contact.Peer, max(at, contact.Up), departure)
				}
			}
		}
	}
}
