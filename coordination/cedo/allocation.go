package cedo

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/coordination/internal/waterfill"
)

// A Network is what the optimal allocation depends on.
type Network struct {
	Nodes, SlotsPerNode int
	// MeetingRate is how often two given nodes meet, a second; see [MeetingRate].
	MeetingRate float64
	// Lifetime is how long a request stays open.
	Lifetime time.Duration
}

// MeetingRate estimates λ from the number of contacts among some nodes over a
// time. A contact counts once, however long it lasts.
func MeetingRate(contacts, nodes int, over time.Duration) float64 {
	if nodes < 2 || over <= 0 {
		return 0
	}
	pairs := float64(nodes) * float64(nodes-1) / 2
	return float64(contacts) / pairs / over.Seconds()
}

// reach is λ·TTL: how often a request meets one given node while it is open.
func (n Network) reach() float64 { return n.MeetingRate * n.Lifetime.Seconds() }

// room is the slots of all nodes.
func (n Network) room() float64 { return float64(n.Nodes) * float64(n.SlotsPerNode) }

// Chance is Lemma 2.1: that of meeting one of so many copies in time.
func (n Network) Chance(copies float64) float64 {
	return -math.Expm1(-n.reach() * copies)
}

// Allocate solves equation 1. Given each content's request rate, in any unit,
// it returns the numbers of copies, from 1 to Nodes each, that meet the most
// requests, and the share that they meet.
func (n Network) Allocate(rates []float64) (copies []float64, satisfied float64, err error) {
	if err := n.check(rates); err != nil {
		return nil, 0, err
	}
	copies = waterfill.Copies(rates, n.reach(), 1, float64(n.Nodes), n.room())

	var asked, met float64
	for i, rate := range rates {
		asked += rate
		met += rate * n.Chance(copies[i])
	}
	if asked == 0 {
		return copies, 0, nil
	}
	return copies, met / asked, nil
}

func (n Network) check(rates []float64) error {
	nodesMeet := n.Lifetime > 0 && n.reach() > 0 && !math.IsInf(n.reach(), 0)
	switch {
	case n.Nodes < 1 || !nodesMeet:
		return errors.New("the nodes, the meeting rate and the lifetime must all be above 0")
	case n.room() < float64(len(rates)):
		return fmt.Errorf("%d contents do not fit once each in %v slots; add slots", len(rates), n.room())
	case slices.ContainsFunc(rates, invalidRate):
		return errors.New("request rates must be finite and not negative")
	}
	return nil
}

func invalidRate(rate float64) bool { return rate < 0 || math.IsNaN(rate) || math.IsInf(rate, 0) }
