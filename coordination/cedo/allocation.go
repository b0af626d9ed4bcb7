package cedo

import (
	"cmp"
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
	return float64(contacts) / (float64(nodes) * float64(nodes-1) / 2) / over.Seconds()
}

// Chance is Lemma 2.1: that of meeting one of so many copies in time.
func (n Network) Chance(copies float64) float64 {
	return -math.Expm1(-n.MeetingRate * n.Lifetime.Seconds() * copies)
}

// Allocate solves equation 1. Given each content's request rate, in any unit,
// it returns the numbers of copies, from 1 to Nodes each, that meet the most
// requests, and the share that they meet.
func (n Network) Allocate(rates []float64) (copies []float64, satisfied float64, err error) {
	reach, room := n.MeetingRate*n.Lifetime.Seconds(), float64(n.Nodes)*float64(n.SlotsPerNode)
	switch {
	case n.Nodes < 1 || !(reach > 0 && n.Lifetime > 0) || math.IsInf(reach, 0):
		return nil, 0, errors.New("the nodes, the meeting rate and the lifetime must all be above 0")
	case room < float64(len(rates)):
		return nil, 0, fmt.Errorf("%d contents do not fit once each in %v slots; add slots", len(rates), room)
	case slices.ContainsFunc(rates, func(q float64) bool { return !(q >= 0) || math.IsInf(q, 0) }):
		return nil, 0, errors.New("request rates must be finite and not negative")
	}
	copies, total := waterfill.Copies(rates, reach, 1, float64(n.Nodes), room), 0.0
	for i, q := range rates {
		satisfied, total = satisfied+q*n.Chance(copies[i]), total+q
	}
	return copies, satisfied / cmp.Or(total, 1), nil
}
