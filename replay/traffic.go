package replay

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

const (
	maxContents = 20_000_000
	maxPackets  = 1e10
)

// modelOf returns what the contents of a class have in common, and the sets of their producers.
func (l *loader) modelOf(i int) (workload.Content, [][]int32, error) {
	c := l.Contents[i]
	model := workload.Content{
		Size: int32(c.Size), Freshness: c.Freshness,
		Keeping: map[string]workload.Keeping{"durable": workload.Durable, "store": workload.Stored, "pinned": workload.Pinned}[c.Kept],
	}
	producers, err := l.nodesIn(path("contents", i, "producers"), c.Producers, "producer")
	chunks := slices.Max(append([]int{1}, c.Chunks...))
	switch {
	case err != nil:
	case len(c.Shares) > 0 && len(c.Shares) != len(c.Producers):
		err = settings.Errorf(path("contents", i, "shares"), "there are %d producers named; give one share for each", len(c.Producers))
	case len(c.Chunks) > 2 || !slices.IsSorted(c.Chunks):
		err = settings.Errorf(path("contents", i, "chunks"), "write the fewest and the most chunks of a video, as [60, 120]")
	case c.Copies > len(producers):
		err = settings.Errorf(path("contents", i, "copies"), "there are only %d producers; use no more copies than that", len(producers))
	case len(l.world.Catalogue.Contents)+c.Count*chunks > maxContents:
		err = settings.Errorf(path("contents", i, "count"), "there are over %d contents, the limit; use fewer", maxContents)
	case c.Kept != "durable" && slices.ContainsFunc(producers, func(p int32) bool { return l.world.Nodes[p].Capacity == 0 }):
		err = settings.Errorf(path("contents", i, "kept"), `a producer has no store to keep these in; give it one, or use "durable"`)
	}
	if err != nil {
		return model, nil, err
	}
	if len(c.Shares) == 0 {
		return model, workload.ProducerSets(producers, c.Copies), nil
	}
	producers = nil
	for round := range slices.Max(c.Shares) {
		for j, name := range c.Producers {
			if nodes, _ := l.nodesCalled("", name); round < c.Shares[j] { // the names were found above
				producers = append(producers, nodes...)
			}
		}
	}
	return model, workload.ProducerSets(producers, c.Copies), nil
}

func (l *loader) addContents() error {
	for i, c := range l.Contents {
		switch model, sets, err := l.modelOf(i); {
		case err != nil:
			return err
		case len(c.Chunks) > 0:
			l.classes = append(l.classes, l.world.Catalogue.AddVideos(c.Name, c.Count, c.Chunks[0], slices.Max(c.Chunks), model, sets))
		default:
			l.classes = append(l.classes, l.world.Catalogue.AddClass(c.Name, c.Count, model, sets))
		}
	}
	return nil
}

func (l *loader) addRequests() error {
	l.logs = append(l.logs, make([]*source, len(l.Requests)-len(l.logs))...)
	for i, r := range l.Requests {
		class, err := lookUp(path("requests", i, "contents"), "contents", r.Contents, l.Contents, func(c Contents) string { return c.Name })
		if err != nil {
			return err
		}
		if r.Retry > 0 && r.Retry < r.Lifetime/100_000 {
			return settings.Errorf(path("requests", i, "retry"), "this would repeat a request over 100,000 times; make it longer")
		}
		if r.Fallback > 0 && !slices.ContainsFunc(l.Radios, isCellular) {
			return settings.Errorf(path("requests", i, "fallback"), `there is no cellular link to fall back on; add a radio of the standard "5g-cellular"`)
		}
		if r.Favourites > 0 && (r.Personal > 0 || r.Drift > 0) {
			return settings.Errorf(path("requests", i, "favourites"), "favourites stay as they are, so they cannot go with personal or drift; remove one")
		}
		d := workload.Demand{Terms: workload.Terms{Lifetime: r.Lifetime, Retry: r.Retry, MustBeFresh: r.MustBeFresh, Fallback: r.Fallback}}
		if d.Consumers, err = l.nodesIn(path("requests", i, "consumers"), r.Consumers, "consumer"); err != nil {
			return err
		}
		if l.logs[i] != nil {
			d.Log, err = l.replayLog(i, class, d.Consumers)
		} else {
			d.Class, d.Rate, d.Periodic, d.Personal, d.Drift = l.classes[class], r.Rate, r.Arrivals == "periodic", r.Personal, r.Drift
			d.Popularity = workload.NewPopularity(int(d.Class.Count), *r.Zipf, r.Shift)
			if d.Favourites, d.ChunkTime = r.Favourites, l.Contents[class].ChunkTime; d.Class.Titles != nil {
				d.Rate = 1 / d.ChunkTime.Seconds()
			}
			err = l.checkLoad(path("requests", i, "rate"), len(d.Consumers), d.Rate)
		}
		if err != nil {
			return err
		}
		for _, consumer := range d.Consumers {
			l.world.Nodes[consumer].Consumer = true
		}
		l.world.Demands = append(l.world.Demands, d)
	}
	return nil
}

func (l *loader) checkLoad(at string, nodes int, perSecond float64) error {
	if total := float64(nodes) * perSecond * float64(l.span); total > maxPackets {
		return settings.Errorf(at, "this makes %.2g in all, and the limit is %g; make fewer, or shorten the replay", total, float64(maxPackets))
	}
	return nil
}

// replayLog adds a log's names to the catalogue, and returns its requests.
func (l *loader) replayLog(i, class int, consumers []int32) ([]workload.Request, error) {
	log := l.logs[i]
	model, sets, err := l.modelOf(class)
	if err != nil {
		return nil, err
	}
	nodeOf := map[string]int32{}
	for _, consumer := range slices.Backward(consumers) {
		nodeOf[l.world.Nodes[consumer].Track.ID] = consumer
	}
	catalogue := &l.world.Catalogue
	contentOf, asked := map[ndncache.Name]int32{}, map[int32]int{}
	var requests []workload.Request
	strangers := 0
	for _, q := range log.Requests {
		node, known := nodeOf[log.Tracks[q.Node].ID]
		if !known {
			strangers++
			continue
		}
		content, found := contentOf[q.Name]
		if !found {
			content = int32(len(catalogue.Contents))
			// Names with one prefix have the same producers, as routes assume.
			model.Name, model.Producers = q.Name, sets[q.Name.Parent().Fingerprint()%uint64(len(sets))]
			contentOf[q.Name], catalogue.Contents = content, append(catalogue.Contents, model)
		}
		if q.Size > 0 {
			catalogue.Contents[content].Size = q.Size
		}
		asked[content]++
		requests = append(requests, workload.Request{At: link.At(q.T - log.zero), Node: node, Content: content})
	}
	if len(requests) == 0 {
		return nil, settings.Errorf(path("requests", i, "log"), "none of its nodes, such as %.60q, is a consumer; use the IDs of the consumers' trace", log.Tracks[0].ID)
	}
	if strangers > 0 {
		l.summary.Dropped["request_of_unknown_node"] += strangers
	}
	rankOf := map[int32]int32{}
	for rank, content := range slices.SortedFunc(maps.Keys(asked), func(a, b int32) int { return cmp.Or(asked[b]-asked[a], int(a-b)) }) {
		rankOf[content] = int32(rank)
	}
	for j := range requests {
		requests[j].Rank = rankOf[requests[j].Content]
	}
	return requests, nil
}
