package workload

import (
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
	// IsDealt is set if its nodes are clients to be dealt to the consumers, and not their IDs.
	IsDealt bool
}

// The reasons for which a logged request is not made.
const (
	OfUnknownNode = "request_of_unknown_node"
	OfAbsentNode  = "request_of_absent_node"
	OutsideReplay = "request_outside_replay"
	// A name may leave no room in a segment for its payload.
	OfLongName = "request_of_too_long_name"
)

func hasLog(plan *Plan) bool { return plan.Log != nil }

// newLogPattern finds the log's nodes among the consumers by ID, and adds its names to the catalogue.
func newLogPattern(plan *Plan) (Pattern, error) {
	log := plan.Log
	consumerOf := map[string]int32{}
	for _, consumer := range slices.Backward(plan.Consumers) { // so that the first of an ID has it
		consumerOf[plan.TrackOf(consumer).ID] = consumer
	}

	var rows []traceio.Request
	for _, row := range log.Requests {
		node, isConsumer := consumerOf[log.Tracks[row.Node].ID]
		if !isConsumer {
			plan.Dropped[OfUnknownNode]++
			continue
		}
		row.Node = node
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return nil, settings.Errorf("log", "none of its nodes, such as %.60q, is a consumer; "+
			`use the IDs of the consumers' trace, or have clients = "dealt" deal them to whoever is present`, log.Tracks[0].ID)
	}

	requests, err := plan.requestsOf(rows)
	if err != nil {
		return nil, err
	}
	isPresent := func(r Request) bool { return plan.isPresent(r.Node, r.At) }
	return plan.listed(plan.thoseMade(requests, isPresent), requests), nil
}

// requestsOf adds to the catalogue what some rows of the log ask for.
func (plan *Plan) requestsOf(rows []traceio.Request) ([]Request, error) {
	class := plan.Class
	items := plan.itemsOf(rows)
	var packets float64
	for _, it := range items {
		packets += float64(class.packetsOf(&it.item))
	}
	if err := class.catalogue.checkRoom(packets); err != nil {
		return nil, err
	}

	requests := make([]Request, 0, len(rows))
	for _, row := range rows {
		if items[row.Name] == nil {
			continue
		}
		at := plan.Log.timeOf(row)
		content, err := class.contentAt(items[row.Name], min(at, plan.End))
		if err != nil {
			return nil, err
		}
		requests = append(requests, Request{At: at, Node: row.Node, Content: content})
	}
	return requests, nil
}

// itemsOf returns an item for each name that can be asked for, with the last size that the rows give it.
// An object has the largest, since a web server also logs the downloads that were broken off.
// Names with one prefix have the same producers, as routes assume.
func (plan *Plan) itemsOf(rows []traceio.Request) map[ndncache.Name]*namedItem {
	const leastPayload = 1
	class := plan.Class
	items := map[ndncache.Name]*namedItem{}
	largest := map[ndncache.Name]int32{}
	for _, row := range rows {
		switch {
		case class.Segment > 0 && class.payloadUnder(row.Name) < leastPayload:
			plan.Dropped[OfLongName]++
			continue
		case items[row.Name] == nil:
			supply := class.supplyOf(row.Name.Parent().Fingerprint())
			items[row.Name] = &namedItem{item: class.newItem(row.Name, row.Name.Wire(), supply)}
		}
		if row.Size > 0 && (class.Segment == 0 || row.Size > largest[row.Name]) {
			items[row.Name].size = row.Size
			largest[row.Name] = row.Size
		}
	}
	return items
}

func (log *Log) timeOf(row traceio.Request) ndncache.Time { return event.TimeAt(row.T - log.Zero) }

func (plan *Plan) isOutside(at ndncache.Time) bool { return at < 0 || at >= plan.End }

// thoseMade returns the requests that a replay makes, and counts the others by reason.
func (plan *Plan) thoseMade(requests []Request, hasConsumer func(Request) bool) []Request {
	var made []Request
	for _, request := range requests {
		switch {
		case plan.isOutside(request.At):
			plan.Dropped[OutsideReplay]++
		case !hasConsumer(request):
			plan.Dropped[OfAbsentNode]++
		default:
			made = append(made, request)
		}
	}
	return made
}
