package policytest_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndncache/policytest"
)

// A ticker admits everything, and ticks by a function.
type ticker struct {
	ndncache.Admitter
	tick func(now ndncache.Time) ndncache.Time
}

func (ticker) Receive(ndncache.Time, ndncache.NodeID, []byte, ndncache.Sender) error { return nil }

func (t ticker) Tick(now ndncache.Time, _ ndncache.Sender) ndncache.Time { return t.tick(now) }

// A schedule says when a node's policy next wants a tick, given how many it has had.
type schedule func(node ndncache.Node, now ndncache.Time, ticks int) ndncache.Time

func checkSchedule(next schedule) error {
	return policytest.Admitter(func(node ndncache.Node) (ndncache.Admitter, error) {
		ticks := 0
		tick := func(now ndncache.Time) ndncache.Time {
			ticks++
			return next(node, now, ticks)
		}
		return &ticker{Admitter: admission.LCE(), tick: tick}, nil
	})
}

func after(wait time.Duration) schedule {
	return func(_ ndncache.Node, now ndncache.Time, _ int) ndncache.Time { return now.Add(wait) }
}

func TestCatchesTicksThatStall(t *testing.T) {
	atZero := func(ndncache.Node, ndncache.Time, int) ndncache.Time { return 0 }
	atTheDawnOfTime := func(ndncache.Node, ndncache.Time, int) ndncache.Time { return math.MinInt64 }
	wakesItself := func(node ndncache.Node, now ndncache.Time, _ int) ndncache.Time {
		node.Wake(now)
		return ndncache.Never
	}
	dithers := func(_ ndncache.Node, now ndncache.Time, ticks int) ndncache.Time {
		return now - ndncache.Time(1+ticks%2)
	}

	fixture.Fails(t, checkSchedule(after(0)), "Tick", "next tick now")
	fixture.Fails(t, checkSchedule(after(-time.Second)), "Tick", "in the past")
	fixture.Fails(t, checkSchedule(after(5)), "Tick", "after 5ns")
	fixture.Fails(t, checkSchedule(atZero), "Tick", "in the past")
	fixture.Fails(t, checkSchedule(atTheDawnOfTime), "Tick", "in the past")
	fixture.Fails(t, checkSchedule(wakesItself), "Tick", "next tick now")
	fixture.Fails(t, checkSchedule(dithers), "Tick", "in the past")
}

func TestPassesTicksThatLetTimeGoOn(t *testing.T) {
	// This starts 5,000 ticks behind.
	catchesUp := func(_ ndncache.Node, _ ndncache.Time, ticks int) ndncache.Time {
		return ndncache.Time(ticks-5000) * ndncache.Time(time.Second)
	}
	worksInBursts := func(_ ndncache.Node, now ndncache.Time, ticks int) ndncache.Time {
		if ticks%100 == 0 {
			return now.Add(time.Minute)
		}
		return now
	}
	fixture.Check(t, checkSchedule(catchesUp))
	fixture.Check(t, checkSchedule(worksInBursts))
}

// A tagger admits everything, and sets a tag in one of the places where it can.
type tagger struct {
	tag   ndncache.Tag
	where string
}

func (t tagger) set(where string, tags *ndncache.Tags) {
	if where == t.where {
		tags.Set(t.tag, 1)
	}
}

func (t tagger) Admit(_ ndncache.Time, arrival *ndncache.Arrival, _ *ndncache.Entry) bool {
	t.set("Admit", &arrival.Data.Tags)
	return true
}

func (t tagger) TagInterest(_ ndncache.Time, interest *ndncache.Interest) {
	t.set("TagInterest", &interest.Tags)
}

func (t tagger) TagData(_ ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, _ *ndncache.Entry) {
	t.set("TagData", &data.Tags)
}

func checkAdmitter(admitter ndncache.Admitter) error {
	return policytest.Admitter(func(ndncache.Node) (ndncache.Admitter, error) { return admitter, nil })
}

func TestCatchesTagsThatCannotBeSent(t *testing.T) {
	// These are outside the range, off its steps of 4, and kept for the hop count, messages and seals.
	for _, tag := range []ndncache.Tag{0, 1, 960, 65535, 949, 900, 940, 944} {
		for _, where := range []string{"Admit", "TagInterest", "TagData"} {
			fixture.Fails(t, checkAdmitter(tagger{tag: tag, where: where}), fmt.Sprintf("tag %d,", tag), "948")
		}
	}
	fixture.Check(t, checkAdmitter(tagger{tag: 948, where: "TagData"}))
}

// A hoarder claims one name for ever.
type hoarder struct{ ticker }

func (*hoarder) Hold(now ndncache.Time, _ *ndncache.Arrival) ndncache.Time { return now }

func (*hoarder) Claim(ndncache.Time) (ndncache.Name, bool) { return ndncache.Name{}, true }

func TestCatchesEndlessClaims(t *testing.T) {
	never := func(ndncache.Time) ndncache.Time { return ndncache.Never }
	fixture.Fails(t, checkAdmitter(&hoarder{ticker: ticker{Admitter: admission.LCE(), tick: never}}), "Claim")
}
