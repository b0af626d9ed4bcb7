package ndncache

// An Event is something that happened at a node. Its pointers are valid only
// during the call that it is passed to, and what they point to is not to be changed.
type Event struct {
	Kind EventKind
	Now  Time
	// Name is the name of the Data or, where there is none, of the Interest.
	Name Name
	// Interest, Data and Entry are set as each kind says, and nil otherwise.
	Interest *Interest
	Data     *Data
	Entry    *Entry
}

// An EventKind says what happened.
type EventKind uint8

// The kinds of event.
const (
	// Hit means that Entry answers Interest.
	Hit EventKind = iota + 1
	// Miss means that the store has no answer to Interest.
	Miss
	// Produced means that the node's application answers Interest with Data.
	Produced
	// Expired means that Interest was pending and ended with no answer.
	Expired
	// Arrived means that Data came, and precedes any decision about it.
	// Interest is the one it answers, if any, and Entry the copy held, if any.
	Arrived
	// Inserted means that Data, which answers Interest if that is set, has
	// become Entry. It precedes the evictor's Add.
	Inserted
	// Evicted means that Entry is leaving to make room.
	Evicted
	// Erased means that Entry is leaving at the forwarder's word, or for Data
	// of the same name and another size.
	Erased
	// Undelivered means that Data was sent to a neighbour that had gone.
	Undelivered
)

var eventNames = [...]string{
	0:           "none",
	Hit:         "hit",
	Miss:        "miss",
	Produced:    "produced",
	Expired:     "expired",
	Arrived:     "arrived",
	Inserted:    "inserted",
	Evicted:     "evicted",
	Erased:      "erased",
	Undelivered: "undelivered",
}

func (k EventKind) String() string {
	if int(k) >= len(eventNames) {
		return eventNames[0]
	}
	return eventNames[k]
}

// Asks reports whether the event is the coming of an Interest, however it was answered.
func (k EventKind) Asks() bool { return k == Hit || k == Miss || k == Produced }

// Removes reports whether the event is the leaving of an entry, for any reason.
func (k EventKind) Removes() bool { return k == Evicted || k == Erased }

// An Outcome says what a store did with Data, and why.
type Outcome uint8

// The outcomes. After the first two the Data is in the store.
const (
	// Stored means that the Data is a new entry.
	Stored Outcome = iota + 1
	// Renewed means that the name was held already, and is fresh again.
	Renewed
	// Refused means that the admitter said no.
	Refused
	// Unsolicited means that nobody asked, and the node does not overhear.
	Unsolicited
	// Uncacheable means that the Data is marked NoCache.
	Uncacheable
	// TooLarge means that the Data would not fit in the empty store.
	TooLarge
	// AllPinned means that pinned entries leave no room.
	AllPinned
)

var outcomeNames = [...]string{
	0:           "none",
	Stored:      "stored",
	Renewed:     "renewed",
	Refused:     "refused",
	Unsolicited: "unsolicited",
	Uncacheable: "uncacheable",
	TooLarge:    "too large",
	AllPinned:   "all pinned",
}

func (o Outcome) String() string {
	if int(o) >= len(outcomeNames) {
		return outcomeNames[0]
	}
	return outcomeNames[o]
}

// Kept reports whether the Data is in the store.
func (o Outcome) Kept() bool { return o == Stored || o == Renewed }

// Stats are a store's books. Lookups is Hits + Misses, and Entries is
// Inserts − Evictions − Erasures.
type Stats struct {
	Lookups, Hits, Misses int64
	// StaleMisses are the misses that would have hit but for MustBeFresh.
	StaleMisses                  int64
	Inserts, Evictions, Erasures int64
	// Refusals counts the arrivals that the admitter turned away.
	Refusals int64
	// Entries is the number held now, and Used their share of the capacity.
	Entries, Used int
}

func (s *Stats) add(other Stats) {
	s.Lookups += other.Lookups
	s.Hits += other.Hits
	s.Misses += other.Misses
	s.StaleMisses += other.StaleMisses
	s.Inserts += other.Inserts
	s.Evictions += other.Evictions
	s.Erasures += other.Erasures
	s.Refusals += other.Refusals
	s.Entries += other.Entries
	s.Used += other.Used
}
