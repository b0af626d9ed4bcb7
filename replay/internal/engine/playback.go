package engine

import (
	"slices"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// Playback sums up what the viewers of videos saw.
type Playback struct {
	Starts, Stalls int64
	// StartupDelay and Stalled are in seconds.
	StartupDelay, Stalled float64
}

// A player plays one consumer's chunks in order. They are asked for at the
// playback rate whatever happens, so playback lags by the longest wait for any
// chunk so far: the first wait is the start-up delay, and each longer one a
// stall. A chunk that expires is waited for, and then skipped.
type player struct {
	chunks []chunk // from the first that has not been played
	played int32
	lag    ndncache.Time
}

type chunk struct {
	asked, ended ndncache.Time
	first        bool
}

// add returns the chunk's number in the player.
func (p *player) add(q *workload.Request) int32 {
	p.chunks = append(p.chunks, chunk{q.At, ndncache.Never, q.Chunk == 0})
	return p.played + int32(len(p.chunks)) - 1
}

func (p *player) end(now ndncache.Time, number int32, warmup ndncache.Time, books *Playback) {
	p.chunks[number-p.played].ended = now
	done := 0
	for ; done < len(p.chunks) && p.chunks[done].ended != ndncache.Never; done++ {
		c := p.chunks[done]
		wait := c.ended - c.asked
		switch {
		case c.asked < warmup:
		case c.first:
			books.Starts++
			books.StartupDelay += wait.Seconds()
		case wait > p.lag:
			books.Stalls++
			books.Stalled += (wait - p.lag).Seconds()
		}
		if c.first || wait > p.lag {
			p.lag = wait
		}
	}
	p.chunks, p.played = slices.Delete(p.chunks, 0, done), p.played+int32(done)
}
