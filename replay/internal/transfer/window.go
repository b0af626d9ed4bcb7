package transfer

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A window is how many Interests may be out. As in TCP it doubles each round trip at first,
// then grows slowly, and is cut at a sign of congestion. It grows by half its square root,
// which fills a long, fast path in seconds.
//
// Loss is one such sign, and a long round trip another. A radio's queue holds
// seconds of Data, which would be sent to a vehicle long after it had gone.
type window struct {
	size, most  float64
	inSlowStart bool
	// cutAt is when it was last cut. What was sent before then cannot cut it again.
	cutAt ndncache.Time
	// quickest is the shortest round trip by the present way, or 0.
	quickest time.Duration
}

// afterCut is what is left of the window. It is CUBIC's, since on a radio not every loss is congestion.
const afterCut = 0.7

// restart is for a way of which nothing is known.
func (w *window) restart(now ndncache.Time) {
	*w = window{size: 1, most: w.most, inSlowStart: true, cutAt: now}
}

func (w *window) allows(out int) bool { return float64(out+1) <= w.size }

func (w *window) grow() {
	perTrip := max(1, math.Sqrt(w.size)/2)
	step := perTrip / w.size
	if w.inSlowStart {
		step = 1
	}
	w.size = min(w.most, w.size+step)
}

func (w *window) cut(now, sentAt ndncache.Time) {
	if sentAt < w.cutAt {
		return
	}
	w.size = max(1, w.size*afterCut)
	w.inSlowStart = false
	w.cutAt = now
}

// judgeTrip cuts the window if a round trip shows a queue, and grows it if not.
func (w *window) judgeTrip(now, sentAt ndncache.Time) {
	const shortQueue = 60 * time.Millisecond
	trip := now.Sub(sentAt)
	if w.quickest == 0 || trip < w.quickest {
		w.quickest = trip
	}
	// The window doubles once more before a trip shows it, so that has to end while the queue is short.
	if trip > w.quickest+shortQueue {
		w.inSlowStart = false
	}
	if trip > w.tolerableTrip() {
		w.cut(now, sentAt)
	} else {
		w.grow()
	}
}

// tolerableTrip is the longer the smaller the window, so that those who share a queue come to equal windows.
//
// A way that is slow even when idle gets an eighth more than its quickest. That is less than a
// cut takes off, so one who mistook a standing queue for a slow way soon sees a quicker trip.
func (w *window) tolerableTrip() time.Duration {
	const forAny, forOne = 100 * time.Millisecond, 300 * time.Millisecond
	bySize := forAny + time.Duration(float64(forOne)/math.Sqrt(w.size))
	return max(bySize, w.quickest+w.quickest/8)
}
