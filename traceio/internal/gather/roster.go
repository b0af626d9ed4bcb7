package gather

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

const longestID = 1024

// A Roster finds nodes by their IDs.
type Roster struct {
	// Nodes are in the order in which they were met, until [Roster.SortByID].
	Nodes []*Node

	byID map[string]*Node
	// last spares a search when rows come node by node.
	last  *Node
	limit int
}

// Node returns the node with an ID, and makes it if it is new.
func (r *Roster) Node(id []byte, kind Kind) (*Node, error) {
	if r.last != nil && r.last.ID == string(id) && r.last.Kind == kind {
		return r.last, nil
	}
	n := r.byID[string(id)]
	switch {
	case len(id) == 0:
		return nil, ledger.Damaged("the node's ID is empty")
	case len(id) > longestID:
		return nil, ledger.Damaged("the node's ID is longer than the limit of %d bytes", longestID)
	case n == nil && len(r.Nodes) == r.limit:
		return nil, fmt.Errorf("there are more than %d nodes, the limit; "+
			"check with --columns that the ID is the vehicle's", r.limit)
	case n == nil:
		n = &Node{ID: text.FromCell(string(id)), Kind: kind, Index: int32(len(r.Nodes))}
		r.byID[string(id)] = n
		r.Nodes = append(r.Nodes, n)
	case n.Kind != kind:
		return nil, fmt.Errorf("node %.60q is also in a file of another kind; read the two apart", id)
	}
	r.last = n
	return n, nil
}

// HasKind reports whether any node is of a kind.
func (r *Roster) HasKind(kind Kind) bool {
	return slices.ContainsFunc(r.Nodes, func(n *Node) bool { return n.Kind == kind })
}

// SortByID puts the nodes in their final order.
func (r *Roster) SortByID() {
	slices.SortFunc(r.Nodes, func(a, b *Node) int { return compareIDs(a.ID, b.ID) })
}

// compareIDs orders text with each run of digits taken as a number.
func compareIDs(a, b string) int {
	restA, restB := a, b
	for restA != "" && restB != "" {
		order, lengthA, lengthB := compareOpenings(restA, restB)
		if order != 0 {
			return order
		}
		restA, restB = restA[lengthA:], restB[lengthB:]
		onlyOneEnded := (restA == "") != (restB == "")
		if onlyOneEnded {
			return len(restA) - len(restB)
		}
	}
	return strings.Compare(a, b)
}

// compareOpenings compares the numbers that both texts open with, or else
// their first bytes, and says how much of each that took.
func compareOpenings(a, b string) (order, lengthA, lengthB int) {
	lengthA, lengthB = leadingDigits(a), leadingDigits(b)
	if lengthA == 0 || lengthB == 0 {
		return cmp.Compare(a[0], b[0]), 1, 1
	}
	numberA := strings.TrimLeft(a[:lengthA], "0")
	numberB := strings.TrimLeft(b[:lengthB], "0")
	return cmp.Or(len(numberA)-len(numberB), strings.Compare(numberA, numberB)), lengthA, lengthB
}

func leadingDigits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }
