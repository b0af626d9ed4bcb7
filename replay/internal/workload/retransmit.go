package workload

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A retransmittingPattern has consumers like ndnSIM's ConsumerZipfMandelbrot.
type retransmittingPattern struct{ *drawnPattern }

func retransmits(plan *Plan) bool { return plan.Retransmits }

func newRetransmittingPattern(plan *Plan) (Pattern, error) {
	if hasLog(plan) || asksForVideos(plan) || plan.Class.Segment > 0 {
		return nil, settings.Errorf("consumer", "ndnSIM's consumer draws single contents, not from a log or a video, and not objects; remove one")
	}
	return retransmittingPattern{drawnPattern: drawnBy(plan.Law, plan)}, nil
}

func (p retransmittingPattern) Sources(run Run) []Source {
	sources := p.drawnPattern.Sources(run)
	for i, drawn := range sources {
		sources[i] = newRetransmitter(drawn, run)
	}
	return sources
}

// A retransmitter sends an Interest at each time that its source draws. If any
// have timed out, the one of lowest rank goes again in place of the new request.
type retransmitter struct {
	Source
	books  *Books
	warmup ndncache.Time

	rto rtoEstimator
	// timers holds the Interests that wait for Data, by content, the oldest first.
	timers *ndncache.Table[int32, Request]
	// timedOut holds those that wait to go again, the lowest rank first.
	timedOut []Request
	// repeated holds the contents that have been asked for again since they last came.
	// By Karn's rule their Data says nothing of the round-trip time.
	repeated map[int32]bool
	// checked is when the timers were last looked at.
	checked ndncache.Time
}

func newRetransmitter(drawn Source, run Run) *retransmitter {
	return &retransmitter{
		Source:   drawn,
		books:    run.Books,
		warmup:   run.Warmup,
		rto:      newRTOEstimator(),
		timers:   ndncache.NewTable[int32, Request](math.MaxInt32),
		repeated: map[int32]bool{},
	}
}

// Making numbers a request by its content, since Data answers all that are open for it.
func (r *retransmitter) Making(request *Request) (number int32) {
	r.checkTimers(request.At)
	if len(r.timedOut) > 0 {
		request.Content = r.timedOut[0].Content
		request.Rank = r.timedOut[0].Rank
		r.timedOut = r.timedOut[1:]
		if request.At >= r.warmup {
			r.books.Retransmissions++
		}
	}

	if isAwaited := r.timers.Get(request.Content) != nil; isAwaited {
		r.repeated[request.Content] = true // and its timer runs on
	} else {
		*r.timers.Put(request.Content) = *request
	}
	return request.Content
}

// Ended ignores the end of a lifetime, since the consumer goes by its own timers.
func (r *retransmitter) Ended(now ndncache.Time, content int32, satisfied bool) {
	if !satisfied {
		return
	}
	r.checkTimers(now)
	if sent := r.timers.Get(content); sent != nil && !r.repeated[content] {
		r.rto.sample(now.Sub(sent.At))
	}
	r.timers.Delete(content)
	delete(r.repeated, content)
	r.timedOut = slices.DeleteFunc(r.timedOut, func(late Request) bool { return late.Content == content })
}

// checkPeriod is the time between two looks at the timers.
const checkPeriod = ndncache.Time(50 * time.Millisecond)

// checkTimers does the checks that were due up to now, passing over those that would find nothing.
func (r *retransmitter) checkTimers(now ndncache.Time) {
	for r.timers.Len() > 0 {
		timeout := r.rto.timeout()
		due := max(r.oldestTimer().At.Add(timeout), r.checked+1)
		check := (due + checkPeriod - 1) / checkPeriod * checkPeriod
		if check > now {
			break
		}

		r.checked = check
		for r.timers.Len() > 0 && r.oldestTimer().At.Add(timeout) <= check {
			r.timeOut(r.oldestTimer())
		}
	}
	r.checked = now
}

func (r *retransmitter) oldestTimer() Request {
	for _, sent := range r.timers.All() {
		return *sent
	}
	return Request{}
}

func (r *retransmitter) timeOut(sent Request) {
	r.rto.backOff()
	r.timers.Delete(sent.Content)
	r.repeated[sent.Content] = true

	byRank := func(a, b Request) int { return cmp.Compare(a.Rank, b.Rank) }
	place, _ := slices.BinarySearchFunc(r.timedOut, sent, byRank)
	r.timedOut = slices.Insert(r.timedOut, place, sent)
}
