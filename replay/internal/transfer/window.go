package transfer

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A window is how many Interests may be out. As in TCP it doubles each round
// trip at first, then grows by one, and is cut at a sign of congestion.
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
	// What is left of the window after a loss, and after a long round trip.
	afterLoss, afterDelay = 0.5, 0.75
)

// restart is for a way of which nothing is known.
func (w *window) restart(now ndncache.Time) {
	*w = window{size: 1, most: w.most, inSlowStart: true, cutAt: now}
}

func (w *window) allows(out int) bool { return float64(out+1) <= w.size }

func (w *window) grow() {
	step := 1 / w.size
	if w.inSlowStart {
		step = 1
	}
	w.size = min(w.most, w.size+step)
}

func (w *window) cut(now, sentAt ndncache.Time, factor float64) {
	if sentAt < w.cutAt {
		return
	}
	w.size = max(1, w.size*factor)
	w.inSlowStart = false
	w.cutAt = now
}

// judgeTrip cuts the window if a round trip shows a queue. A way that is slow even when idle gets a quarter more.
func (w *window) judgeTrip(now, sentAt ndncache.Time) {
	trip := now.Sub(sentAt)
	if w.quickest == 0 || trip < w.quickest {
		w.quickest = trip
	}
	if trip > max(tolerableTrip, w.quickest+w.quickest/4) {
		w.cut(now, sentAt, afterDelay)
	}
}
