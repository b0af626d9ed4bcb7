package replay

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

const maxContents = 20_000_000

func (l *loader) addContents() error {
	if err := l.claim(l.contentCosts().total().shared); err != nil {
		return err
	}
	l.world.Catalogue.Reserve(l.expectedContents())
	show, end := progress.Begin(l.ctx, "naming the contents")
	defer end()
	for i := range l.Contents {
		class, err := l.classOf(&l.Contents[i])
		if err != nil {
			return within(tablePath("contents", i), err)
		}
		class.Progress = progress.Part(show, float64(i)/float64(len(l.Contents)), float64(i+1)/float64(len(l.Contents)))
		l.classes = append(l.classes, l.world.Catalogue.AddClass(class))
	}
	return nil
}

// expectedContents has a margin for videos, whose lengths are drawn.
func (l *loader) expectedContents() int {
	const margin = 1.02
	var sum float64
	for _, c := range l.Contents {
		sum += c.expected()
	}
	return int(min(margin*sum, maxContents))
}

func (l *loader) classOf(c *Contents) (workload.ClassSettings, error) {
	producers, err := l.nodesIn("producers", c.Producers, roleProducer)
	if err != nil {
		return workload.ClassSettings{}, err
	}
	if err := l.checkContents(c, producers); err != nil {
		return workload.ClassSettings{}, err
	}
	if len(c.Shares) > 0 {
		producers = l.producersByTurn(c)
	}
	return workload.ClassSettings{
		Name:         c.Name,
		Count:        c.Count,
		Model:        workload.Content{Size: int32(c.Size), Freshness: c.Freshness, Keeping: c.keeping()},
		ProducerSets: workload.ProducerSets(producers, c.Copies),
		Video:        c.video(),
	}, nil
}

func (l *loader) checkContents(c *Contents, producers []int32) error {
	most := c.Count
	if video := c.video(); video != nil {
		most *= video.MostChunks
	}
	lacksStore := func(node int32) bool { return l.world.Nodes[node].Capacity == 0 }

	switch {
	case len(c.Shares) > 0 && len(c.Shares) != len(c.Producers):
		return settings.Errorf("shares", "there are %d producers named; give one share for each", len(c.Producers))
	case len(c.Chunks) > 2 || !slices.IsSorted(c.Chunks):
		return settings.Errorf("chunks", "write the fewest and the most chunks of a video, as [60, 120]")
	case c.Copies > len(producers):
		return settings.Errorf("copies", "there are only %d producers; use no more copies than that", len(producers))
	case len(l.world.Catalogue.Contents)+most > maxContents:
		return settings.Errorf("count", "there are over %d contents, the limit; use fewer", maxContents)
	case c.keeping() != workload.Durable && slices.ContainsFunc(producers, lacksStore):
		return settings.Errorf("kept", `a producer has no store to keep these in; give it one, or use "durable"`)
	}
	return nil
}

// producersByTurn lists the producers of one round of dealing, each as often as its share.
func (l *loader) producersByTurn(c *Contents) []int32 {
	var producers []int32
	for turn := range slices.Max(c.Shares) {
		for i, name := range c.Producers {
			if turn < c.Shares[i] {
				nodes, _ := l.nodesCalled("producers", name) // the names have been checked
				producers = append(producers, nodes...)
			}
		}
	}
	return producers
}

func (c *Contents) keeping() workload.Keeping {
	switch c.Kept {
	case "store":
		return workload.Stored
	case "pinned":
		return workload.Pinned
	}
	return workload.Durable
}

// video returns nil unless the contents are videos.
func (c *Contents) video() *workload.VideoSettings {
	if len(c.Chunks) == 0 {
		return nil
	}
	return &workload.VideoSettings{FewestChunks: c.Chunks[0], MostChunks: slices.Max(c.Chunks), ChunkTime: c.ChunkTime}
}
