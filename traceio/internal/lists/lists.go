// Package lists turns the gathered rows of contact lists and request logs into those of a trace.
package lists

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/gather"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/window"
)

// Lists are contacts or requests, in order of time.
type Lists struct {
	// Tracks name the nodes, and have no paths.
	Tracks   []geo.Track
	Contacts []geo.Contact
	Requests []gather.Request
	// Span bounds the contacts and the requests.
	Span window.Span
}

// Finish numbers the nodes in the order that they now have, and clips the lists to the window.
func Finish(store *gather.Store, w *window.Window, l *ledger.Ledger) (*Lists, error) {
	withPlaces := store.Survey.Units != gather.NoUnits
	bothLists := len(store.Links) > 0 && len(store.Requests) > 0
	if withPlaces || bothLists {
		return nil, errors.New("a contact list or request log cannot be read together with another kind of file; " +
			"read them apart")
	}

	lists := &Lists{Span: window.Never()}
	renumbered := make([]int32, len(store.Nodes))
	for i, n := range store.Nodes {
		renumbered[n.Index] = int32(i)
		lists.Tracks = append(lists.Tracks, geo.Track{ID: n.ID})
	}
	lists.keepContacts(pairUp(store.Links, w.Covered.To, l), renumbered, w.Span)
	lists.keepRequests(store.Requests, renumbered, w.Span)
	return lists, nil
}

func (l *Lists) keepContacts(contacts []geo.Contact, renumbered []int32, within window.Span) {
	for _, c := range contacts {
		a, b := renumbered[c.A], renumbered[c.B]
		clipped := geo.Contact{A: min(a, b), B: max(a, b), Up: max(c.Up, within.From), Down: min(c.Down, within.To)}
		if clipped.Up < clipped.Down {
			l.Contacts = append(l.Contacts, clipped)
			l.Span.Include(clipped.Up, clipped.Down)
		}
	}
	slices.SortFunc(l.Contacts, func(a, b geo.Contact) int {
		return cmp.Or(cmp.Compare(a.Up, b.Up), int(a.A-b.A), int(a.B-b.B))
	})
}

func (l *Lists) keepRequests(requests []gather.Request, renumbered []int32, within window.Span) {
	l.Requests = slices.DeleteFunc(requests, func(r gather.Request) bool { return !within.Holds(r.T) })
	for i := range l.Requests {
		request := &l.Requests[i]
		request.Node = renumbered[request.Node]
		l.Span.Include(request.T, request.T)
	}
	slices.SortFunc(l.Requests, func(a, b gather.Request) int {
		return cmp.Or(cmp.Compare(a.T, b.T), int(a.Node-b.Node), a.Name.Compare(b.Name), int(a.Size-b.Size))
	})
}
