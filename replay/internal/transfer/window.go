package transfer

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A window is how many Interests may be out. As in TCP it doubles each round trip at first,
// then grows slowly, and is cut at a sign of congestion. It grows by half its square root, which
// fills a long fast path in seconds and still evens out those who share one (Bansal and Balakrishnan 2001).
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

const (
	// tolerableTrip is the same for all, so that those who share a queue also share its link evenly.
	tolerableTrip = 250 * time.Millisecond
	// afterCut is what is left of the window. It is CUBIC's, since on a radio not every loss is congestion.
	afterCut = 0.7
)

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

// judgeTrip cuts the window if a round trip shows a queue, and grows it if not. A way that is slow even when idle gets an eighth more.
// That is less than a cut takes off, so one who mistook a standing queue for a slow way soon sees a quicker trip.
func (w *window) judgeTrip(now, sentAt ndncache.Time) {
	trip := now.Sub(sentAt)
	if w.quickest == 0 || trip < w.quickest {
		w.quickest = trip
	}
	tolerable := tolerableTrip
	if w.quickest > tolerableTrip {
		tolerable = w.quickest + w.quickest/8
	}
	// The window doubles once more before a trip shows it, so that has to end while the queue is short.
	if trip > w.quickest+tolerableTrip/4 {
		w.inSlowStart = false
	}
	if trip > tolerable {
		w.cut(now, sentAt)
	} else {
		w.grow()
	}
}
