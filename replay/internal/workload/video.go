package workload

import (
	"strconv"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// VideoSettings make each item of a class a video, whose chunks are contents.
type VideoSettings struct {
	FewestChunks, MostChunks int
	// ChunkTime is how long a chunk plays.
	ChunkTime time.Duration
}

// addVideos adds the chunks of a class's videos. All those of one have the same producers.
func (c *Catalogue) addVideos(class *Class) {
	lengths := Stream(0, "videos/"+class.Name, 0) // the catalogue does not depend on the seed
	fewest, most := class.Video.FewestChunks, class.Video.MostChunks
	for item := range class.Count {
		video := c.deal(class, item)
		class.starts = append(class.starts, c.end())
		for number := range fewest + lengths.IntN(most-fewest+1) {
			chunk := video
			chunk.Name = child(video.Name, strconv.Itoa(number))
			c.Contents = append(c.Contents, chunk)
		}
	}
	class.starts = append(class.starts, c.end())
}

// A videoPattern has each consumer watch one video after another, chosen by a Law.
type videoPattern struct{ *drawnPattern }

func asksForVideos(plan *Plan) bool { return plan.Class.Video != nil }

func newVideoPattern(plan *Plan) (Pattern, error) {
	law := plan.Law
	law.PerSecond = 1 / plan.Class.Video.ChunkTime.Seconds()
	return videoPattern{drawnPattern: drawnBy(law, plan)}, nil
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
			player:   player{books: run.Books.Playback, warmup: run.Warmup},
		}
	}
	return sources
}

// A viewer asks for the chunks of a video at the playback rate, and then chooses another.
type viewer struct {
	*consumer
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
		v.latest.Content++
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
	video, rank := v.choose(at)
	v.first, v.end = v.class.contentsOf(video)
	v.latest = Request{At: at, Node: v.node, Content: v.first, Rank: rank}
}

func (v *viewer) Making(request *Request) (number int32) {
	return v.player.await(request.At, request.Content == v.first)
}

func (v *viewer) Ended(now ndncache.Time, number int32, _ bool) { v.player.receive(now, number) }
