package workload

import (
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// Playback sums up what the viewers of videos saw.
type Playback struct {
	Starts, Stalls int64
	// These are in seconds. Played and Skipped are the lengths of the chunks that came, and of those that did not.
	StartupDelay, Stalled, Played, Skipped float64
	// Shown counts the videos of which any chunk came, and FirstPicture sums the seconds until it played.
	// Breaks counts the times that their picture then stopped, for a stall or for chunks that were skipped.
	Shown, Breaks int64
	FirstPicture  float64
}

// A player plays one consumer's chunks in order. They are asked for at the
// playback rate whatever happens, so playback lags by the longest wait for any
// chunk so far: the first wait is the start-up delay, and each longer one a
// stall. A chunk that expires is waited for, and then skipped.
type player struct {
	books     *Playback
	warmup    ndncache.Time
	chunkTime time.Duration

	buffer []chunk // from the first that has not been played
	played int32
	lag    ndncache.Time
	video  showing
}

// A showing is what has been seen of the video that is playing.
type showing struct {
	asked                ndncache.Time
	hasShown, hasPicture bool
}

type chunk struct {
	asked, ended      ndncache.Time
	startsVideo, came bool
}

// await adds a chunk that has been asked for, and returns its number.
func (p *player) await(asked ndncache.Time, startsVideo bool) int32 {
	number := p.played + int32(len(p.buffer))
	p.buffer = append(p.buffer, chunk{asked: asked, ended: ndncache.Never, startsVideo: startsVideo})
	return number
}

// receive ends the wait for a chunk, and plays up to the next that is still awaited.
func (p *player) receive(now ndncache.Time, number int32, came bool) {
	p.buffer[number-p.played].ended = now
	p.buffer[number-p.played].came = came
	ready := 0
	for ready < len(p.buffer) && p.buffer[ready].ended != ndncache.Never {
		p.play(p.buffer[ready])
		ready++
	}
	p.buffer = slices.Delete(p.buffer, 0, ready)
	p.played += int32(ready)
}

func (p *player) play(c chunk) {
	wait := c.ended - c.asked
	measured := c.asked >= p.warmup
	p.show(c, wait)
	switch {
	case measured && c.came:
		p.books.Played += p.chunkTime.Seconds()
	case measured:
		p.books.Skipped += p.chunkTime.Seconds()
	}

	switch {
	case c.startsVideo:
		if measured {
			p.books.Starts++
			p.books.StartupDelay += wait.Seconds()
		}
		p.lag = wait
	case wait > p.lag:
		if measured {
			p.books.Stalls++
			p.books.Stalled += (wait - p.lag).Seconds()
		}
		p.lag = wait
	}
}

// show follows the picture. It comes before the lag is raised to the chunk's wait.
func (p *player) show(c chunk, wait ndncache.Time) {
	lag := max(p.lag, wait)
	if c.startsVideo {
		p.video = showing{asked: c.asked}
		lag = wait
	}
	v := &p.video
	switch {
	case v.asked < p.warmup:
	case c.came && !v.hasShown:
		p.books.Shown++
		p.books.FirstPicture += (c.asked + lag - v.asked).Seconds()
	case v.hasPicture && (!c.came || wait > p.lag):
		p.books.Breaks++
	}
	v.hasShown = v.hasShown || c.came
	v.hasPicture = c.came
}
