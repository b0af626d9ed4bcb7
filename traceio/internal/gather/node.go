package gather

import (
	"cmp"
	"fmt"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A Fix is one point of a node, with X and Y in the file's own units: for
// degrees, the longitude and the latitude. Z is the height in metres.
type Fix struct {
	geo.Waypoint
	// Part is the trip or stretch that the fix belongs to.
	Part int64
}

// CompareFixes orders fixes by part, then by time, then by place.
func CompareFixes(a, b Fix) int {
	if a.Part != b.Part {
		return cmp.Compare(a.Part, b.Part)
	}
	if a.T != b.T {
		return cmp.Compare(a.T, b.T)
	}
	return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y), cmp.Compare(a.Z, b.Z))
}

// A Kind says how far a node's fixes are trusted.
type Kind uint8

const (
	// Measured fixes come from a receiver. Wild ones are dropped, and a long gap or a new part is an absence.
	Measured Kind = iota
	// Tripped fixes are measured, and come in trips that may overlap.
	Tripped
	// Sampled fixes come from a simulator, at steps that the whole file shares.
	Sampled
	// Scripted fixes are exact waypoints in order, with a path for each part.
	Scripted
	// Placed nodes have one fix, without a time.
	Placed
	// Listed nodes are only named, by a contact list or a request log.
	Listed
)

// IsFromReceiver reports whether the fixes may be wild, and may have gaps.
func (k Kind) IsFromReceiver() bool { return k <= Tripped }

// IsUnordered reports whether the fixes have times, and may come in any order.
func (k Kind) IsUnordered() bool { return k <= Sampled }

// A Node is all that has been read under one ID.
type Node struct {
	ID    string
	Kind  Kind
	Fixes []Fix
	// Trips stand for the fixes of a tripped node until its turn to be cleaned.
	Trips []Trip
	// Steps are the times of a sampled node's file, in order, if a node that misses one is absent.
	Steps *[]geo.Seconds
	// Flies is set for an aircraft, which has a speed limit of its own.
	Flies bool
	// Index counts the nodes that were met before this one.
	Index int32
}

// repeats reports whether f is the node's last fix again.
func (n *Node) repeats(f Fix) bool { return len(n.Fixes) > 0 && n.Fixes[len(n.Fixes)-1] == f }

func (n *Node) pointCount() int {
	count := len(n.Fixes)
	for _, trip := range n.Trips {
		count += len(trip.Points)
	}
	return count
}

// AddPlace says where a placed node stands.
func (s *Store) AddPlace(n *Node, id []byte, p geo.Point) error {
	switch {
	case len(n.Fixes) == 0:
		return s.Add(n, Fix{Waypoint: geo.Waypoint{Point: p}})
	case n.Fixes[0].Point != p:
		return fmt.Errorf("node %.60q is in two places; if it moves, name the column of times with --columns time=…", id)
	}
	s.ledger.Drop(ledger.Duplicate)
	return nil
}
