package ndncache

// An Admitter decides what enters a store.
type Admitter interface {
	// Admit reports whether to keep the arrival. The victim is the entry that
	// would leave, or nil while there is room.
	Admit(now Time, arrival *Arrival, victim *Entry) bool
}

// An Evictor orders a store's entries for removal. It is not told of pinned entries.
type Evictor interface {
	// Add puts a new entry in the order.
	Add(now Time, e *Entry)
	// Touch notes that the entry answered an Interest, or that its Data came again.
	Touch(now Time, e *Entry)
	// Remove takes an entry out of the order, whether or not it was the victim.
	Remove(e *Entry)
	// Victim names the next entry to go, or nil if there is none. It removes
	// nothing: the admitter may yet refuse the arrival.
	Victim(now Time) *Entry
}

// An Estimator turns a node's observations into a figure.
type Estimator interface {
	Observer
	// Estimate returns the figure for a name. An estimator of something that
	// belongs to the node as a whole ignores the name.
	Estimate(now Time, name Name) float64
}

// A Coordinator exchanges control messages with other nodes.
type Coordinator interface {
	// Receive takes one message, which is valid only during the call. It
	// returns an error, and changes nothing, if the message is malformed.
	Receive(now Time, from NodeID, message []byte, out Sender) error
	// Tick does the work that is due and says when to call it next: later than
	// now, or [Never]. To keep asking for no later than now is a fault; see [Cache.Fault].
	Tick(now Time, out Sender) Time
}

// A Sender carries a [Coordinator]'s messages. They may be lost, late or repeated.
type Sender interface {
	// Send copies the message and sends it to a node or to one of the
	// addresses [Everyone], [NearestStation] and [AllStations].
	Send(to NodeID, message []byte)
}

// A Fetcher asks a neighbour for Data on the policy's behalf. The [Sender] of a
// forwarder may be one. The Interest has Prefetch set, and what comes is offered
// to the admitter like any other Data. A replay counts all of it as control traffic.
type Fetcher interface {
	Fetch(from NodeID, name Name)
}

// An Observer is told of every [Event] at its node. Any part of a [Policy] may be one.
type Observer interface {
	Observe(e Event)
}

// A Tagger writes tags on the packets that leave its node. Any part of a
// [Policy] may be one.
type Tagger interface {
	// TagInterest is called for an Interest that missed and may be sent on.
	TagInterest(now Time, interest *Interest)
	// TagData is called for Data that answers asked. Its Hops is 0 if this node
	// is the one that answers. The entry is the node's own copy, or nil.
	TagData(now Time, data *Data, asked *Interest, entry *Entry)
}

// A Protector keeps new entries from eviction. Any part of a [Policy] may be one.
type Protector interface {
	// Protect returns the time until which the arrival, now being stored, is
	// pinned: [Never] for good, or a time not after now for no protection.
	Protect(now Time, arrival *Arrival) Time
}

// A Holder keeps refused Data in temporary space, outside the store, until it
// learns whether to store it. An Admitter may be one. Held Data answers no
// Interest, and of more than 256 packets the oldest are let go.
type Holder interface {
	// Hold returns the time until which a refused arrival is held, or one not after now.
	Hold(now Time, arrival *Arrival) Time
	// Claim names held Data that is to be stored after all, without the admitter
	// being asked again. It is called after each control message and each tick,
	// until it reports false.
	Claim(now Time) (Name, bool)
}

// A Ranker says which Data to send first when a contact may end before all is
// sent. Any part of a [Policy] may be one.
type Ranker interface {
	// Priority is higher for Data that should go sooner.
	Priority(now Time, name Name) float64
}

// A Policy is the caching behaviour of one node. One value may serve as
// several parts, and is then told of each event once. Estimators are told
// first, so that the other parts read figures that are up to date.
type Policy struct {
	Admitter   Admitter
	Evictor    Evictor
	Estimators []Estimator
	// Coordinator is optional. An Admitter that is one serves if it is nil.
	Coordinator Coordinator
	// Oracle is set if the policy uses what its node could not know. Results
	// are labelled with it.
	Oracle bool
}

// A Builder makes the policy of one node. It returns new parts at every call,
// and may be called from several goroutines at once.
type Builder func(node Node) (Policy, error)
