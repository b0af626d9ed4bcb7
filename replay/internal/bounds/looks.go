package bounds

import (
	"cmp"
	"context"
	"slices"
	"time"
	"unsafe"

	"github.com/ndnroam/ndnroam/internal/memory"
	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// mostLooks is the most instants at which a request's surroundings are searched.
const mostLooks = 32

// A look is an instant at which a request's Interest goes out.
type look struct {
	at      ndncache.Time
	request int32
}

// A measuredRequest has looks at an interval, up to its deadline.
type measuredRequest struct {
	workload.Request
	interval time.Duration
	deadline ndncache.Time
}

// BytesPerRequest is the least memory that the oracle takes for each request on some terms.
func (s *Spread) BytesPerRequest(terms *workload.Terms) memory.Bytes {
	const (
		requestBytes = memory.Bytes(unsafe.Sizeof(measuredRequest{}))
		lookBytes    = memory.Bytes(unsafe.Sizeof(look{}))
	)
	return requestBytes + lookBytes.Times(float64(s.looksEach(terms)))
}

// eachMeasured passes use the requests that count, and shows the share that is of those expected.
func (s *Spread) eachMeasured(
	ctx context.Context, seed uint64, show func(share float64), use func(workload.Request, *workload.Terms),
) error {
	const requestsBetweenChecks = 16
	seen := 0
	for request, terms := range s.world.Asks(seed) {
		if seen%requestsBetweenChecks == 0 {
			show(min(1, float64(seen)/max(1, s.expected)))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		seen++
		if terms.IsMeasured(request.At, s.world.Warmup) {
			use(request, terms)
		}
	}
	return nil
}

// looks returns the measured requests, and their looks in order of time. It counts them first, so that no list grows.
func (s *Spread) looks(ctx context.Context, seed uint64, show func(share float64)) ([]measuredRequest, []look, error) {
	var requestCount, lookCount int
	err := s.eachMeasured(ctx, seed, progress.Part(show, 0, 0.15), func(_ workload.Request, terms *workload.Terms) {
		requestCount++
		lookCount += s.looksEach(terms)
	})
	if err != nil {
		return nil, nil, err
	}

	requests := make([]measuredRequest, 0, requestCount)
	looks := make([]look, 0, lookCount)
	err = s.eachMeasured(ctx, seed, progress.Part(show, 0.15, 0.35), func(request workload.Request, terms *workload.Terms) {
		interval := s.lookInterval(terms)
		deadline := terms.Deadline(request.At, s.world.Duration)
		for at := request.At; at < deadline; at = at.Add(interval) {
			looks = append(looks, look{at: at, request: int32(len(requests))})
		}
		requests = append(requests, measuredRequest{Request: request, interval: interval, deadline: deadline})
	})
	if err != nil {
		return nil, nil, err
	}
	slices.SortFunc(looks, func(a, b look) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.request, b.request))
	})
	return requests, looks, nil
}

func (s *Spread) looksEach(terms *workload.Terms) int {
	return int((terms.Lifetime-1)/s.lookInterval(terms)) + 1
}

// lookInterval is the time between a request's Interests, or the least multiple of it that keeps to mostLooks.
func (s *Spread) lookInterval(terms *workload.Terms) time.Duration {
	interval := cmp.Or(terms.Retry, terms.Lifetime)
	if s.world.Hello != nil {
		interval = s.world.Hello.HelloDelay
	}
	repeats := int64((terms.Lifetime - 1) / interval)
	return interval * time.Duration(repeats/mostLooks+1)
}
