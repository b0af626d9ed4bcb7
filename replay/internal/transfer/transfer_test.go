package transfer

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

const millisecond = ndncache.Time(time.Millisecond)

func begin(segments int32) *Transfer {
	t := new(Transfer)
	t.Begin(0, segments, Settings{Window: 16, Retry: 4 * time.Second})
	return t
}

// fill returns all that the window lets out.
func (t *Transfer) fill(now ndncache.Time) (asked []int32) {
	for {
		number, _, found := t.Next(now)
		if !found {
			return asked
		}
		asked = append(asked, number)
	}
}

// roundTrips answers all that is out after 10 ms, again and again, and returns the sizes of the window.
func (t *Transfer) roundTrips(now ndncache.Time, count int) (sizes []int) {
	for range count {
		asked := t.fill(now)
		sizes = append(sizes, len(asked))
		now += 10 * millisecond
		for _, number := range asked {
			t.Receive(now, number)
		}
	}
	return sizes
}

func TestTheWindowDoublesUpToItsLimit(t *testing.T) {
	fixture.Equal(t, "sizes", fmt.Sprint(begin(100).roundTrips(0, 6)), "[1 2 4 8 16 16]")
}

func TestALossCutsTheWindowOnceAndIsAskedForFirst(t *testing.T) {
	transfer := begin(100)
	transfer.roundTrips(0, 4)
	asked := transfer.fill(40 * millisecond)
	for _, number := range asked[2:] {
		transfer.Receive(50*millisecond, number)
	}

	due := transfer.Due()
	fixture.Equal(t, "the timeout", due, 540*millisecond)
	transfer.TimeOut(due)
	again := transfer.fill(due)
	fixture.Equal(t, "the window, which is 0.7 of 16", len(again), 11)
	fixture.Equal(t, "the lost go first", slices.Equal(again[:2], asked[:2]), true)
}

func TestProbesGoOneAtATimeAndEverMoreSeldom(t *testing.T) {
	transfer := begin(100)
	transfer.roundTrips(0, 3)
	now := 30 * millisecond
	transfer.fill(now)

	var waits []time.Duration
	for probe := range 6 {
		waits = append(waits, transfer.Due().Sub(now))
		now = transfer.Due()
		transfer.TimeOut(now)
		asked := transfer.fill(now)
		fixture.Equal(t, "Interests in a probe", len(asked), 1)
		fixture.Equal(t, "whether it is for the first that is missing", asked[0] == 7, probe%2 == 1)
	}
	fixture.Equal(t, "waits", fmt.Sprint(waits), "[500ms 1s 2s 4s 4s 4s]")
}

// Each of two neighbours has only a half, they take turns to be there, and a tenth of all is lost.
func TestAnObjectIsPiecedTogetherAndNothingThatIsHereIsAskedFor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		segments := 1 + random.Int32N(200)
		transfer := begin(segments)
		has := map[int32]bool{}
		var now ndncache.Time
		for !transfer.IsWhole() && now < ndncache.Time(time.Hour) {
			hasUpperHalf := now/ndncache.Time(time.Minute)%2 == 0
			transfer.TimeOut(now)
			asked := transfer.fill(now)
			now += 50 * millisecond
			for _, number := range asked {
				fixture.Equal(t, "whether it is here already", has[number], false)
				if (number >= segments/2) == hasUpperHalf && random.IntN(10) > 0 {
					has[number] = transfer.Receive(now, number)
				}
			}
		}
		fixture.Equal(t, "segments that came", len(has), int(segments))
	}
}
