package replay_test

import (
	"testing"

	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
	"github.com/ndnroam/ndnroam/replay"
)

// A rogue is a coordinator with the faults that are set.
type rogue struct{ ticksNow, setsTagOne, answersAll bool }

func (r rogue) Tick(now ndncache.Time, out ndncache.Sender) ndncache.Time {
	if r.ticksNow {
		return now
	}
	out.Send(ndncache.Everyone, []byte("hello"))
	return ndncache.Never
}

func (r rogue) Receive(_ ndncache.Time, from ndncache.NodeID, message []byte, out ndncache.Sender) error {
	if r.answersAll {
		out.Send(from, message)
	}
	return nil
}

func (r rogue) TagInterest(ndncache.Time, *ndncache.Interest) {}

func (r rogue) TagData(_ ndncache.Time, data *ndncache.Data, _ *ndncache.Interest, _ *ndncache.Entry) {
	if r.setsTagOne {
		data.Tags.Set(1, 7)
	}
}

// replayOn replays the line, with an ideal radio of some delay.
func (r rogue) replayOn(t *testing.T, delay string) error {
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.LRU(), Coordinator: r}, nil
	}
	world := load(t, parse(t, line, `"STANDARD"`, `"ideal", delay = "`+delay+`"`))
	_, err := world.Run(t.Context(), []replay.Policy{{Name: "rogue", Build: build}}, replay.RunOptions{})
	return err
}

func TestAFaultyPolicyStopsTheReplay(t *testing.T) {
	fixture.Fails(t, rogue{ticksNow: true}.replayOn(t, "1ms"), "policy rogue", "node a/0", "Tick")
	fixture.Fails(t, rogue{setsTagOne: true}.replayOn(t, "1ms"), "policy rogue", "node c/0", "tag 1,")
	fixture.Fails(t, rogue{answersAll: true}.replayOn(t, "0s"), "policy rogue", "Receive", "no delay")

	// With a delay the same answers, 100,000 in a chain, let time pass.
	fixture.Check(t, rogue{answersAll: true}.replayOn(t, "1ms"))
	fixture.Check(t, rogue{}.replayOn(t, "0s"))
}
