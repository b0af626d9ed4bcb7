package replay

import (
	"slices"

	"github.com/ndnroam/ndnroam/internal/progress"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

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
		l.world.Catalogue.AddClass(class)
	}
	return nil
}

// expectedContents has a margin for what is drawn, such as the lengths of videos.
func (l *loader) expectedContents() int {
	const margin = 1.02
	var sum float64
	for _, c := range l.Contents {
		sum += c.expected(l.span)
	}
	return int(min(margin*sum, workload.MostContents))
}

func (l *loader) classOf(c *Contents) (workload.ClassSettings, error) {
	producers, err := l.nodesIn("producers", c.Producers, c.producerRole())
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
		Sizes:        c.sizes(),
		Segment:      int32(c.Segment),
		Freshness:    c.Freshness,
		Keeping:      c.keeping(),
		ProducerSets: workload.ProducerSets(producers, c.Copies),
		Releases: workload.Releases{
			First: ndncache.Time(c.Release),
			Every: c.VersionEvery,
			Share: *c.VersionShare,
			End:   event.TimeAt(l.span),
		},
		Video:  c.video(),
		Grid:   l.gridOf(c),
		IsLive: c.isLive(),
	}, nil
}

func (l *loader) checkContents(c *Contents, producers []int32) error {
	most := c.expected(l.span)
	if video := c.video(); video != nil {
		most *= float64(video.MostChunks) / c.chunksEach()
	}
	lacksStore := func(node int32) bool { return l.world.Nodes[node].Capacity == 0 }

	switch {
	case len(c.Shares) > 0 && len(c.Shares) != len(c.Producers):
		return settings.Errorf("shares", "there are %d producers named; give one share for each", len(c.Producers))
	case len(c.Chunks) > 2 || !slices.IsSorted(c.Chunks):
		return settings.Errorf("chunks", "write the fewest and the most chunks of a video, as [60, 120]")
	case c.Copies > len(producers):
		return settings.Errorf("copies", "there are only %d producers; use no more copies than that", len(producers))
	case float64(len(l.world.Catalogue.Contents))+most > workload.MostContents:
		return settings.Errorf("count", "there are over %d contents, the limit, "+
			"in which each segment of each version counts; use fewer", workload.MostContents)
	case c.keeping() != workload.Durable && slices.ContainsFunc(producers, lacksStore):
		return settings.Errorf("kept", `a producer has no store to keep these in; give it one, or use "durable"`)
	case c.Release >= l.length():
		return settings.Errorf("release", "the replay ends first, after %v; release them sooner, or replay for longer", l.spanInWords())
	}
	return c.checkKind()
}

// checkKind refuses the settings that cannot go together.
func (c *Contents) checkKind() error {
	switch {
	case c.VersionEvery > 0 && c.video() != nil:
		return settings.Errorf("version_every", "videos have no versions; remove this, or chunks")
	case c.Cells != "" && c.video() != nil:
		return settings.Errorf("cells", "a cell has one content, and no video; remove this, or chunks")
	case c.isLive() && (c.Segment > 0 || c.VersionEvery > 0 || c.keeping() != workload.Durable):
		return settings.Errorf("cells", "a report is one packet, made anew for each Interest; remove segment, version_every and kept")
	case c.isLive() && c.Freshness == 0:
		return settings.Errorf("freshness", `a report is used only while it is fresh; say for how long, as in freshness = "60s"`)
	case c.VersionEvery > 0 && c.Segment == 0:
		return settings.Errorf("version_every", "only objects have versions; add segment = 8000")
	}
	return nil
}

func (c *Contents) isLive() bool { return c.Cells == "reports" }

// producerRole is that of the nodes that produce the contents, unless they name others.
func (c *Contents) producerRole() string {
	if c.isLive() {
		return roleConsumer
	}
	return roleProducer
}

func (c *Contents) sizes() workload.Sizes {
	sizes := workload.Sizes{Mean: int32(c.Size), Most: int32(c.MaxSize)}
	switch c.SizeLaw {
	case "lognormal":
		sizes.Sigma = c.SizeSigma
	case "pareto":
		sizes.Shape = c.SizeShape
	}
	return sizes
}

// gridOf returns nil unless the contents are of cells.
func (l *loader) gridOf(c *Contents) *workload.Grid {
	if c.Cells == "" {
		return nil
	}
	return &workload.Grid{Zoom: c.Zoom, Side: c.Side, Projection: l.projection}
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
