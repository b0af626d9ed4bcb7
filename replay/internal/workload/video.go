package workload

import (
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// VideoSettings make each item of a class a video, whose chunks are contents or objects.
type VideoSettings struct {
	FewestChunks, MostChunks int
	// ChunkTime is how long a chunk plays.
	ChunkTime time.Duration
}

// addVideos adds the chunks of a class's videos. All those of one have the same producers.
func (c *Class) addVideos() {
	lengths := Stream(0, "videos/"+c.Name, 0) // the catalogue does not depend on the seed
	fewest, most := c.Video.FewestChunks, c.Video.MostChunks
	for title := range c.Count {
		video := c.deal(title)
		c.starts = append(c.starts, c.catalogue.end())
		for number := range fewest + lengths.IntN(most-fewest+1) {
			chunk := video
			chunk.name = child(video.name, strconv.Itoa(number))
			c.addVersion(&chunk, 0)
		}
	}
	c.starts = append(c.starts, c.catalogue.end())
}

// A videoPattern has each consumer watch one video after another, chosen by a Law.
type videoPattern struct {
	*drawnPattern
	pause time.Duration
}

func asksForVideos(plan *Plan) bool { return plan.Class.Video != nil }

func newVideoPattern(plan *Plan) (Pattern, error) {
	law := plan.Law
	law.PerSecond = 1 / plan.Class.Video.ChunkTime.Seconds()
	return videoPattern{drawnPattern: drawnBy(law, plan), pause: plan.Pause}, nil
}

func (p videoPattern) Sources(run Run) []Source {
	if run.Books.Playback == nil {
		run.Books.Playback = new(Playback)
	}
	ranking := p.class.ranking(run.Seed)
	sources := make([]Source, len(p.consumers))
	for i, node := range p.consumers {
		sources[i] = &viewer{
			consumer: p.newConsumer(run, node, ranking),
			pause:    p.pause,
			player:   player{books: run.Books.Playback, warmup: run.Warmup, chunkTime: p.class.Video.ChunkTime},
		}
	}
	return sources
}

// A viewer asks for the chunks of a video at the playback rate, and then chooses another.
type viewer struct {
	*consumer
	pause  time.Duration
	player player
	latest Request
	// The chunks of the video being watched are the contents from first up to end.
	first, end int32
}

func (v *viewer) Next(notBefore ndncache.Time) Request {
	if notBefore == ndncache.Never {
		return Request{At: ndncache.Never}
	}
	chunkTime := v.class.Video.ChunkTime
	if hasBegun := v.end > 0; hasBegun {
		v.latest.At = v.latest.At.Add(chunkTime)
		v.latest.Content += v.class.catalogue.Contents[v.latest.Content].Packets()
	} else {
		const joinWithin = 30 // chunk times, over which viewers start
		v.latest.At = ndncache.Time(v.rand.Int64N(int64(joinWithin * chunkTime)))
	}

	wasAway := v.latest.At < notBefore
	if wasAway || v.latest.Content >= v.end {
		v.startVideo(max(v.latest.At, notBefore))
	}
	return v.latest
}

func (v *viewer) startVideo(at ndncache.Time) {
	if v.pause > 0 {
		at = at.Add(time.Duration(v.rand.Int64N(int64(v.pause))))
	}
	video, rank := v.choose(at)
	v.first, v.end = v.class.contentsOf(video)
	v.latest = Request{At: at, Node: v.node, Content: v.first, Rank: rank}
}

func (v *viewer) Making(request *Request) (number int32) {
	return v.player.await(request.At, request.Content == v.first)
}

func (v *viewer) Ended(now ndncache.Time, number int32, satisfied bool) {
	v.player.receive(now, number, satisfied)
}
