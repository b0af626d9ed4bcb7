package workload

import (
	"strconv"

	"github.com/ndnroam/ndnroam/ndncache"
)

// AddVideos adds count videos of shortest to longest chunks. All the chunks of one have the same producers.
func (c *Catalogue) AddVideos(name string, count, shortest, longest int, model Content, sets [][]int32) Class {
	class := Class{Name: name, First: int32(len(c.Contents))}
	lengths := Stream(0, "videos/"+name, 0) // the catalogue does not depend on the seed
	for i := range count {
		model.Producers = c.deal(sets)
		title := child(prefixOf(model.Producers), name+"-"+strconv.Itoa(i))
		class.Titles = append(class.Titles, int32(len(c.Contents)))
		for chunk := range shortest + lengths.IntN(longest-shortest+1) {
			model.Name = child(title, strconv.Itoa(chunk))
			c.Contents = append(c.Contents, model)
		}
	}
	class.Count, class.Titles = int32(count), append(class.Titles, int32(len(c.Contents)))
	return class
}

// Contents returns the range of the contents that make up an item of the class's ranking.
func (c Class) Contents(item int32) (first, end int32) {
	if c.Titles == nil {
		return item, item + 1
	}
	return c.Titles[item-c.First], c.Titles[item-c.First+1]
}

// joinWithin is the number of chunk times over which viewers start.
const joinWithin = 30

// A viewer asks for the chunks of a video at the playback rate, and then chooses another.
type viewer struct {
	*drawnSource
	last Request
	end  int32
}

func (v *viewer) Next(notBefore ndncache.Time) Request {
	if notBefore == ndncache.Never {
		return Request{At: notBefore}
	}
	q := &v.last
	if v.end == 0 {
		q.At = ndncache.Time(v.rand.Int64N(int64(joinWithin*v.ChunkTime))) - ndncache.Time(v.ChunkTime)
	}
	q.At, q.Content, q.Chunk = q.At.Add(v.ChunkTime), q.Content+1, q.Chunk+1
	if q.Content >= v.end || q.At < notBefore { // one who was away starts afresh
		*q = v.choose(max(q.At, notBefore))
		q.Content, v.end = v.Class.Contents(q.Content)
	}
	return *q
}
