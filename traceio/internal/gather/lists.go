package gather

import (
	"bytes"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A Link is a row of a contact list.
type Link struct {
	// A and B are the indices of the nodes, the lower first. [Store.AddLink] sets them.
	A, B  int32
	Event LinkEvent
	// Until is the end of a whole contact.
	At, Until geo.Seconds
}

// A LinkEvent is what a row says of its pair of nodes.
type LinkEvent uint8

// A row gives the start of a contact, its end, or both.
const (
	LinkUp LinkEvent = iota
	LinkDown
	WholeContact
)

// AddLink keeps a row of a contact list for the nodes with two IDs.
func (s *Store) AddLink(a, b []byte, link Link) error {
	if bytes.Equal(a, b) {
		return ledger.Damaged("node %.40q is in contact with itself", a)
	}
	first, err := s.Node(a, Listed)
	if err != nil {
		return err
	}
	second, err := s.Node(b, Listed)
	if err != nil {
		return err
	}
	needed := s.window.OfferSpan(link.At, max(link.At, link.Until))
	// Every up and down is kept: a contact that is up in the window may start long before it.
	if !needed && link.Event == WholeContact {
		return nil
	}
	link.A, link.B = min(first.Index, second.Index), max(first.Index, second.Index)
	s.Links = append(s.Links, link)
	return s.Count(1)
}

// A Request is a row of a request log. It converts to the public type of that name.
type Request struct {
	T geo.Seconds
	// Node is the index of the node. [Store.AddRequest] sets it.
	Node int32
	Size int32
	Name ndncache.Name
}

// AddRequest keeps a request by the node with an ID, if the window may need it.
func (s *Store) AddRequest(id []byte, request Request) (kept bool, err error) {
	n, err := s.Node(id, Listed)
	if err != nil {
		return false, err
	}
	needed := s.window.Offer(request.T)
	if !needed {
		return false, nil
	}
	request.Node = n.Index
	s.Requests = append(s.Requests, request)
	return true, s.Count(1)
}
