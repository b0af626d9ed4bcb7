package studies

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/coordination/cedo"
	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay"
)

// These label the oracles, whose utility needs no estimate. They differ in how they measure λ.
const (
	trueRates = "oracle: the true rates"
	trueReach = "oracle: the true rates, with standing contacts"
)

// withTrueRates feeds equation 3, U = q·λ·TTL·e^(−λ·TTL·n), a run's true request rates q and the
// number n of copies in all stores at that moment. chanceOfMeeting gives 1 − e^(−λ·TTL).
func (c *cedoLab) withTrueRates(chanceOfMeeting func(*replay.Replay) float64) oracle {
	return func(r *replay.Replay, seed uint64) ndncache.Builder {
		requests := c.countRequests(r, seed)
		chanceOfMissing := 1 - chanceOfMeeting(r)
		copies := copyCount{}
		utility := func(_ ndncache.Time, name ndncache.Name) float64 {
			// The factor λ·TTL is the same for all.
			return requests[name] * math.Pow(chanceOfMissing, float64(copies[name]))
		}
		return watchedBy(func(ndncache.Node) (ndncache.Policy, error) {
			policy := policyByUtility(utility)
			policy.Oracle = true
			return policy, nil
		}, copies)
	}
}

// chanceByMeetingRate is the paper's Lemma 2.1, in which only the start of a contact counts.
func chanceByMeetingRate(r *replay.Replay) float64 { return cedoNetworkOf(r).Chance(1) }

// chanceByContacts is the share of requests that would have one given node in range at some time in their life.
func chanceByContacts(r *replay.Replay) float64 {
	lifetime := geo.Seconds(cedoRequestLifetime.Seconds())
	countedUntil := map[[2]int32]geo.Seconds{} // by pair, whose contacts come in order of time
	var inTime geo.Seconds
	for contact := range r.Contacts() {
		pair := [2]int32{contact.A, contact.B}
		inTime += contact.Down - max(contact.Up-lifetime, countedUntil[pair])
		countedUntil[pair] = contact.Down
	}
	nodes := float64(len(r.Nodes()))
	pairs := nodes * (nodes - 1) / 2
	return float64(inTime/r.Summary().Duration) / pairs
}

// countRequests learns a seed's requests from a run, since they are the same under every policy.
func (c *cedoLab) countRequests(r *replay.Replay, seed uint64) map[ndncache.Name]float64 {
	requests := map[ndncache.Name]float64{}
	counter := observerFunc(func(e ndncache.Event) {
		if ownRequest := e.Kind.Asks() && e.Interest.Hops == 0; ownRequest {
			requests[e.Name]++
		}
	})
	c.runOne(r, replay.Policy{Build: watchedBy(must(ndnroam.Parse(lceLRU)), counter)}, seed)
	return requests
}

// cedoNetworkOf has the meeting rate that is measured in a replay.
func cedoNetworkOf(r *replay.Replay) cedo.Network {
	summary := r.Summary()
	nodes := summary.Groups[0].Nodes
	return cedo.Network{
		Nodes:        nodes,
		SlotsPerNode: cedoSlotsPerNode,
		Lifetime:     cedoRequestLifetime,
		MeetingRate:  cedo.MeetingRate(summary.Contacts, nodes, time.Duration(summary.Duration)*time.Second),
	}
}
