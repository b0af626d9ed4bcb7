package workload

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/event"
	"github.com/ndnroam/ndnroam/traceio"
)

// A Log is a request log that has been read.
type Log struct {
	*traceio.Trace
	// Zero is the reading of its clock at which the replay starts.
	Zero geo.Seconds
	// End is the end of the replay.
	End ndncache.Time
	// IsPresent reports whether a node exists at a time.
	IsPresent func(node int32, at ndncache.Time) bool
}

// The reasons for which a logged request is not made.
const (
	OfUnknownNode = "request_of_unknown_node"
	OfAbsentNode  = "request_of_absent_node"
	OutsideReplay = "request_outside_replay"
)

// A logPattern makes the requests of a log, whatever the seed.
type logPattern struct {
	// ranked are all those of its consumers, which is what popularity goes by.
	ranked []Request
	made   []Request
}

func hasLog(plan *Plan) bool { return plan.Log != nil }

// newLogPattern finds the log's nodes among the consumers by ID, and adds its names to the catalogue.
func newLogPattern(plan *Plan) (Pattern, error) {
	log := plan.Log
	consumerOf := map[string]int32{}
	for _, consumer := range slices.Backward(plan.Consumers) { // so that the first of an ID has it
		consumerOf[plan.TrackOf(consumer).ID] = consumer
	}

	var requests []Request
	contentOf := map[ndncache.Name]int32{}
	for _, row := range log.Requests {
		node, isConsumer := consumerOf[log.Tracks[row.Node].ID]
		if !isConsumer {
			plan.Dropped[OfUnknownNode]++
			continue
		}
		content, seen := contentOf[row.Name]
		if !seen {
			content = plan.Catalogue.addNamed(plan.Class, row.Name)
			contentOf[row.Name] = content
		}
		if row.Size > 0 {
			plan.Catalogue.Contents[content].Size = row.Size
		}
		requests = append(requests, Request{At: event.TimeAt(row.T - log.Zero), Node: node, Content: content})
	}
	if len(requests) == 0 {
		return nil, settings.Errorf("log",
			"none of its nodes, such as %.60q, is a consumer; use the IDs of the consumers' trace", log.Tracks[0].ID)
	}
	rankByCount(requests)
	return logPattern{ranked: requests, made: log.thoseMade(requests, plan.Dropped)}, nil
}

// thoseMade returns the requests that a replay makes, and counts the others by reason.
func (log *Log) thoseMade(requests []Request, dropped map[string]int) []Request {
	var made []Request
	for _, request := range requests {
		switch {
		case request.At < 0 || request.At >= log.End:
			dropped[OutsideReplay]++
		case !log.IsPresent(request.Node, request.At):
			dropped[OfAbsentNode]++
		default:
			made = append(made, request)
		}
	}
	if len(made) == len(requests) {
		return requests // so that they are not held twice
	}
	return made
}

// addNamed adds a content like those of a class, and returns its number.
// Names with one prefix have the same producers, as routes assume.
func (c *Catalogue) addNamed(class *Class, name ndncache.Name) int32 {
	set := name.Parent().Fingerprint() % uint64(len(class.ProducerSets))
	content := class.Model
	content.Name = name
	content.Producers = class.ProducerSets[set]
	c.Contents = append(c.Contents, content)
	return c.end() - 1
}

// rankByCount gives each request its content's rank: the most asked for first, and of equals the earliest.
func rankByCount(requests []Request) {
	counts := map[int32]int{}
	for _, request := range requests {
		counts[request.Content]++
	}
	ranking := slices.SortedFunc(maps.Keys(counts), func(a, b int32) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	rankOf := map[int32]int32{}
	for rank, content := range ranking {
		rankOf[content] = int32(rank)
	}
	for i := range requests {
		requests[i].Rank = rankOf[requests[i].Content]
	}
}

func (p logPattern) Rate() float64 { return 0 }

func (p logPattern) RankContents(_ uint64, ranks []int32) {
	for _, request := range p.ranked {
		ranks[request.Content] = request.Rank
	}
}

func (p logPattern) Sources(Run) []Source { return []Source{&logSource{rest: p.made}} }

type logSource struct{ rest []Request }

func (s *logSource) Next(ndncache.Time) Request {
	if len(s.rest) == 0 {
		return Request{At: ndncache.Never}
	}
	next := s.rest[0]
	s.rest = s.rest[1:]
	return next
}
