package ndncache

import "time"

// An Interest is what a store and its policy need to know of a request.
type Interest struct {
	Name        Name
	CanBePrefix bool
	MustBeFresh bool
	// Retry is set if the node's own application repeats a request that is still open.
	Retry bool
	// Prefetch is set on the Interest of a [Fetcher]. It is no request: it is not
	// counted as a lookup, and no policy is told of its coming.
	Prefetch bool
	// Hops is the number of links crossed to reach this node. It is 0 for a
	// request of the node's own application.
	Hops uint8
	// From is the neighbour that sent the Interest, if Hops is not 0.
	From NodeID
	// Lifetime is how long the request stays open.
	Lifetime time.Duration
	Tags     Tags
}

// Data is what a store and its policy need to know of a Data packet.
type Data struct {
	Name Name
	// Size is the packet's length in bytes.
	Size int
	// Freshness is the FreshnessPeriod. Data without one is never fresh.
	Freshness time.Duration
	// Segments is how many its object has, which is one more than the number in its
	// FinalBlockId. It is 0 for Data that does not say. See [Name.CutSegment].
	Segments int
	// NoCache is set if the packet must not be stored.
	NoCache bool
	// Original is set if the node that answered is the content's producer.
	Original bool
	// Hops is the number of links crossed since the node that answered.
	Hops uint8
	// From is the neighbour that sent the Data, if Hops is not 0.
	From NodeID
	Tags Tags
}

// An Arrival is Data on offer to a store. It is valid only during the call
// that it is passed to.
type Arrival struct {
	Data *Data
	// Asked is the pending Interest that the Data answers, with the tags that
	// it left this node with. Of several it is the one with the fewest hops.
	// It is nil for Data that was overheard or published here.
	Asked *Interest
	// Own is set for Data that this node publishes.
	Own bool
}

// Requested reports whether the node's own application asked for the Data.
func (a *Arrival) Requested() bool {
	return a.Asked != nil && a.Asked.Hops == 0 && !a.Asked.Prefetch
}
