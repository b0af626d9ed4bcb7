package bounds

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/engine"
	"github.com/ndnroam/ndnroam/replay/internal/link"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

// A reportFinder follows live reports, each request's over the short time in which one would be fresh.
// It is quickest for requests in order of time.
type reportFinder struct {
	*journeys
	// window takes in the latest search. near holds the contacts within it, of the nodes that have been looked at.
	window engine.Span
	near   map[radioOfNode][]link.Contact
}

type radioOfNode struct {
	radio int
	node  int32
}

func newReportFinder(s *Spread) *reportFinder {
	return &reportFinder{journeys: newJourneys(s), near: map[radioOfNode][]link.Contact{}}
}

// find returns the first report that could get to a request's consumer by a deadline, of those that are fresh at a time.
func (f *reportFinder) find(request workload.Request, freshAt, deadline ndncache.Time) (gift engine.Gift, found bool) {
	content := &f.world.Catalogue.Contents[request.Content]
	earliest := max(content.Released, freshAt.Add(-content.Freshness)+1)
	f.narrowTo(earliest, deadline)

	f.forget()
	for _, visit := range content.Site.Visits {
		if visit.Overlaps(earliest, deadline) {
			madeAt := max(earliest, visit.From)
			f.reach(visit.Node, madeAt, madeAt)
		}
	}
	f.run(deadline, request.Node, f.contactsNear)

	gift = engine.Gift{
		At:      f.arrivals[request.Node],
		Node:    request.Node,
		Content: request.Content,
		MadeAt:  f.departures[request.Node],
	}
	return gift, gift.At <= deadline
}

func (f *reportFinder) narrowTo(from, until ndncache.Time) {
	const slack = time.Minute
	if from < f.window.From || until > f.window.Until {
		f.window = engine.Span{From: from, Until: until.Add(slack)}
		clear(f.near)
	}
}

func (f *reportFinder) contactsNear(radio int, node int32) []link.Contact {
	key := radioOfNode{radio: radio, node: node}
	contacts, isKnown := f.near[key]
	if isKnown {
		return contacts
	}
	for _, contact := range f.allContacts(radio, node) {
		if contact.Up > f.window.Until {
			break
		}
		if contact.Down >= f.window.From {
			contacts = append(contacts, contact)
		}
	}
	f.near[key] = contacts
	return contacts
}
