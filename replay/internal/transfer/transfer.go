// Package transfer is the consumer of an object: it says which segments to ask
// for, and when. Like a policy, it has no clock and does no I/O.
package transfer

import (
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Settings are a consumer's.
type Settings struct {
	// Window is the most Interests that are out at once.
	Window int
	// Retry is the longest wait between Interests while nothing comes.
	Retry time.Duration
	// Consumer numbers it, so that those who wait together do not probe for the same segments.
	Consumer int32
}

// A Transfer is one consumer's fetching of one object.
//
// While Data comes, it asks for the segments in order, and once more for any
// that is lost. When nothing has come for a timeout, the contact is taken to be
// over. It then keeps what it has, and probes with one Interest at a time.
type Transfer struct {
	Settings
	segments []segment
	missing  int
	// No segment before firstMissing is missing, and cursor is where the search for the next starts.
	firstMissing, cursor int32
	// out has the segments that have been asked for, the oldest first, and lost those to ask for again.
	out, lost []int32

	window    window
	roundTrip RoundTrip
	// lastData is when a segment last came over a link, and silences counts the timeouts since.
	lastData ndncache.Time
	silences int
}

type segment struct {
	askedAt                 ndncache.Time
	wasAsked, isOut, isHere bool
	// isAmbiguous is set if Data may answer either of two Interests. By Karn's rule it is then not timed.
	isAmbiguous bool
}

const (
	// These keep a queue that the window tolerates from being taken for a loss.
	shortestTimeout = 500 * time.Millisecond
	leastMargin     = 250 * time.Millisecond
	// usualLifetime is NDN's default for an Interest.
	usualLifetime = 4 * time.Second
)

// Begin starts on an object. It keeps the space of the transfer that was there before.
func (t *Transfer) Begin(now ndncache.Time, segments int32, s Settings) {
	*t = Transfer{
		Settings: s,
		segments: append(t.segments[:0], make([]segment, segments)...),
		missing:  int(segments),
		out:      t.out[:0],
		lost:     t.lost[:0],
		window:   window{most: float64(s.Window)},
		lastData: now,
	}
	t.window.restart(now)
}

// IsWhole reports whether every segment has come.
func (t *Transfer) IsWhole() bool { return t.missing == 0 }

// IsProbing reports whether the latest timeout found that nothing was coming, and nothing has since.
func (t *Transfer) IsProbing() bool { return t.silences > 0 }

// Next returns a segment to ask for now, if the window has room.
func (t *Transfer) Next(now ndncache.Time) (number int32, isRepeated, found bool) {
	if !t.window.allows(len(t.out)) || len(t.out) == t.missing {
		return 0, false, false
	}
	number = t.pick()
	s := &t.segments[number]
	isRepeated = s.wasAsked
	s.isAmbiguous = isRepeated && now.Sub(s.askedAt) < t.Lifetime()
	s.askedAt = now
	s.wasAsked = true
	s.isOut = true
	t.out = append(t.out, number)
	return number, isRepeated, true
}

// pick needs some segment to be neither here nor out.
func (t *Transfer) pick() int32 {
	for len(t.lost) > 0 {
		number := t.lost[0]
		t.lost = t.lost[1:]
		if t.isWanted(number) {
			return number
		}
	}
	for {
		if int(t.cursor) == len(t.segments) {
			t.cursor = t.firstMissing
		}
		number := t.cursor
		t.cursor++
		if t.isWanted(number) {
			return number
		}
	}
}

func (t *Transfer) isWanted(number int32) bool {
	s := &t.segments[number]
	return !s.isHere && !s.isOut
}

// Receive takes a segment that came over a link, and reports whether it was missing.
func (t *Transfer) Receive(now ndncache.Time, number int32) (isNew bool) {
	if !t.Keep(number) {
		return false
	}
	t.lastData = now
	t.silences = 0
	if s := &t.segments[number]; !s.isAmbiguous {
		t.roundTrip.Add(now.Sub(s.askedAt))
		t.window.judgeTrip(now, s.askedAt)
	}
	return true
}

// Keep is Receive for a segment from the node itself, which says nothing of the network.
func (t *Transfer) Keep(number int32) (isNew bool) {
	s := &t.segments[number]
	if s.isHere {
		return false
	}
	s.isHere = true
	t.missing--
	if s.isOut {
		t.takeOut(slices.Index(t.out, number))
	}
	for t.missing > 0 && t.segments[t.firstMissing].isHere {
		t.firstMissing++
	}
	return true
}

func (t *Transfer) takeOut(place int) {
	t.segments[t.out[place]].isOut = false
	t.out = slices.Delete(t.out, place, place+1)
}

// timeout doubles with each silence, up to the retry. It is never less than a round trip that has been measured.
func (t *Transfer) timeout() time.Duration {
	usual := max(shortestTimeout, t.roundTrip.Longest(), t.roundTrip.mean+leastMargin)
	if !t.roundTrip.isKnown {
		return min(doubled(usual, t.silences), t.Retry)
	}
	if t.silences == 0 {
		return usual
	}
	return min(doubled(usual, t.silences), max(t.Retry, t.roundTrip.Longest(), t.roundTrip.mean+t.roundTrip.mean/4))
}

func doubled(d time.Duration, times int) time.Duration {
	const longest = math.MaxInt64 / 4
	return time.Duration(min(math.Ldexp(float64(d), times), longest))
}

// Lifetime is that of the next Interest. It outlives its timeout, so that Data which is only late still counts.
func (t *Transfer) Lifetime() time.Duration {
	return max(usualLifetime, doubled(max(t.Retry, t.roundTrip.Longest()), 1))
}

// Due returns when the oldest Interest times out.
func (t *Transfer) Due() ndncache.Time {
	if len(t.out) == 0 {
		return ndncache.Never
	}
	return t.segments[t.out[0]].askedAt.Add(t.timeout())
}

// TimeOut gives up on the Interests that are due.
func (t *Transfer) TimeOut(now ndncache.Time) {
	for t.Due() <= now {
		if now.Sub(t.lastData) >= t.timeout() {
			t.probe(now)
			return
		}
		number := t.out[0]
		t.takeOut(0)
		s := &t.segments[number]
		t.window.cut(now, s.askedAt)
		// One that is lost twice may be one that this neighbour lacks, so it waits until the rest have had their turn.
		if !s.isAmbiguous {
			t.lost = append(t.lost, number)
		}
	}
}

// probe chooses where to ask next. The next neighbour may have only a part of the object, so every
// second probe is of the first segment that is missing, and the others are spread over the rest.
func (t *Transfer) probe(now ndncache.Time) {
	const goldenRatio = 0.6180339887 // whose multiples spread out most evenly
	t.forgetWay(now)
	t.silences++
	t.cursor = t.firstMissing
	if t.silences%2 == 1 {
		_, share := math.Modf(float64(t.silences)*goldenRatio + float64(t.Consumer)*math.Sqrt2)
		t.cursor += int32(share * float64(len(t.segments)-int(t.firstMissing)))
	}
}

// ChangeWay starts afresh, with what has come so far, for Interests that will go by another link.
func (t *Transfer) ChangeWay(now ndncache.Time) {
	t.forgetWay(now)
	t.roundTrip = RoundTrip{}
	t.lastData = now
	t.silences = 0
	t.cursor = t.firstMissing
}

func (t *Transfer) forgetWay(now ndncache.Time) {
	for _, number := range t.out {
		t.segments[number].isOut = false
	}
	t.out = t.out[:0]
	t.lost = t.lost[:0]
	t.window.restart(now)
}
