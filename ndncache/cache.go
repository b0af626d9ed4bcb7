package ndncache

import (
	"errors"
	"fmt"
	"hash/maphash"
	"iter"
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// A Cache is a content store under a [Policy]. V is the forwarder's own type
// for a Data packet, which the Cache holds and returns untouched.
//
// The time passed to a Cache should not go backwards. If it does, the Cache
// and its policy stay at the latest time that they have seen.
type Cache[V any] struct {
	// Every lookup writes to these, so they share a line of the CPU's cache.
	// Only a Shared takes the lock.
	lock  sync.Mutex
	now   Time
	stats Stats

	store[V]
	policy   Policy
	capacity int
	inBytes  bool
	overhear bool
	due      Time
	digest   func(V) [32]byte

	observers  []Observer
	taggers    []Tagger
	protectors []Protector
	rankers    []Ranker
	holder     Holder
	aside      *Table[Name, heldData[V]] // the holder's temporary space

	pins       slots.Heap[Time] // pinned entries, by the end of their pin
	pinnedCost int
	arrival    Arrival // a field, so that passing it to an interface allocates nothing

	fault error
	hasty streak
}

// New returns an empty store for node, under the policy that build makes for it.
//
// The digest function returns the SHA-256 of a packet. It is called only for
// Interests that name an implicit digest; if it is nil, those always miss.
func New[V any](node Node, build Builder, digest func(V) [32]byte) (*Cache[V], error) {
	if err := checkCapacity(node.Capacity); err != nil {
		return nil, err
	}
	if build == nil {
		return nil, errors.New("a cache needs a policy")
	}

	c := &Cache[V]{
		now:      earliest,
		due:      Never,
		digest:   digest,
		capacity: node.Capacity,
		inBytes:  node.InBytes,
		overhear: node.Overhear,
	}
	c.seed = maphash.MakeSeed()
	node.Wake = c.wake

	policy, err := build(node)
	if err != nil {
		return nil, err
	}
	if policy.Admitter == nil || policy.Evictor == nil {
		return nil, errors.New("a policy needs both an Admitter and an Evictor")
	}
	c.adopt(policy)
	return c, nil
}

// adopt makes a policy the store's, and finds the optional abilities of its parts.
func (c *Cache[V]) adopt(policy Policy) {
	if policy.Coordinator == nil {
		policy.Coordinator, _ = policy.Admitter.(Coordinator)
	}
	if policy.Coordinator != nil {
		c.due = earliest
	}
	c.policy = policy

	c.observers = partsThatAre[Observer](policy)
	c.taggers = partsThatAre[Tagger](policy)
	c.protectors = partsThatAre[Protector](policy)
	c.rankers = partsThatAre[Ranker](policy)

	if holder, ok := policy.Admitter.(Holder); ok {
		c.holder = holder
		c.aside = NewTable[Name, heldData[V]](mostHeld)
	}
}

// wake is the Wake of the policy's [Node].
func (c *Cache[V]) wake(at Time) {
	if c.policy.Coordinator != nil {
		c.due = min(c.due, at)
	}
}

func checkCapacity(capacity int) error {
	if capacity < 0 {
		return fmt.Errorf("capacity %d is negative; use 0 for no store", capacity)
	}
	return nil
}

// partsThatAre returns the distinct parts of a policy that implement T.
func partsThatAre[T comparable](p Policy) []T {
	var found []T
	consider := func(part any) {
		candidate, implements := part.(T)
		if !implements {
			return
		}
		// Comparing a part that is not comparable would panic.
		repeated := reflect.ValueOf(part).Comparable() && slices.Contains(found, candidate)
		if !repeated {
			found = append(found, candidate)
		}
	}

	for _, estimator := range p.Estimators {
		consider(estimator)
	}
	consider(p.Coordinator)
	consider(p.Admitter)
	consider(p.Evictor)
	return found
}

// Policy returns the policy that was built for this store.
func (c *Cache[V]) Policy() Policy { return c.policy }

// Stats returns the store's books.
func (c *Cache[V]) Stats() Stats {
	stats := c.stats
	stats.Lookups = stats.Hits + stats.Misses
	stats.Entries = c.items.Len()
	return stats
}

// All yields the entries and their packets, in an order that is the same in
// every run. The policy is not told. The loop must not store anything.
func (c *Cache[V]) All() iter.Seq2[*Entry, V] {
	return func(yield func(*Entry, V) bool) {
		c.each(func(it *item[V]) bool { return yield(&it.Entry, it.value) })
	}
}

// Peek returns the entry of exactly this name, or nil. It is not a lookup:
// nothing is counted, and the policy is not told.
func (c *Cache[V]) Peek(name Name) *Entry {
	if it := c.find(name, c.hash(name)); it != nil {
		return &it.Entry
	}
	return nil
}

// DecodeName is the function [DecodeName], but allocates nothing for the name of an entry.
func (c *Cache[V]) DecodeName(wire []byte) (Name, error) {
	// The view of wire is only compared, and does not outlive the call.
	view := Name{wire: unsafe.String(unsafe.SliceData(wire), len(wire))}
	if e := c.Peek(view); e != nil {
		return e.name, nil
	}
	return DecodeName(wire)
}

// Priority says how soon to send Data that waits with other Data, the highest
// first. It is 0 under a policy with no [Ranker].
func (c *Cache[V]) Priority(now Time, name Name) (sum float64) {
	for _, ranker := range c.rankers {
		c.advance(now)
		sum += ranker.Priority(c.now, name)
	}
	return sum
}

// OnControl gives the policy a control message. A policy with no
// [Coordinator] ignores it. The error says why a message was not understood.
func (c *Cache[V]) OnControl(now Time, from NodeID, message []byte, out Sender) error {
	if c.policy.Coordinator == nil {
		return nil
	}
	now = c.advance(now)
	err := c.policy.Coordinator.Receive(now, from, message, out)
	c.storeClaimed()
	return err
}

// Due returns when to call [Cache.OnTimer] next: a time in the past before the
// first call, and [Never] for a policy that needs no timer. Any call may bring
// it forward.
func (c *Cache[V]) Due() Time { return c.due }

// OnTimer lets the policy do the work that is due, and returns the new
// [Cache.Due], which is later than now. An early call does no harm.
func (c *Cache[V]) OnTimer(now Time, out Sender) Time {
	now = c.advance(now)
	if now < c.due || c.policy.Coordinator == nil {
		return c.due
	}

	c.due = Never // unless the policy calls Wake meanwhile
	next := c.policy.Coordinator.Tick(now, out)
	c.storeClaimed()

	soonest := min(c.due, next)
	c.checkTick(soonest)
	c.due = max(soonest, now.Add(1))
	return c.due
}

// advance moves the store's clock on, never back, and returns its reading.
func (c *Cache[V]) advance(now Time) Time {
	c.now = max(c.now, now)
	return c.now
}

// tell passes an event to the observers.
func (c *Cache[V]) tell(kind EventKind, name Name, interest *Interest, data *Data, entry *Entry) {
	for _, observer := range c.observers {
		observer.Observe(Event{Kind: kind, Now: c.now, Name: name, Interest: interest, Data: data, Entry: entry})
	}
}

// tagData lets the taggers write on Data that is about to leave.
func (c *Cache[V]) tagData(data *Data, asked *Interest, entry *Entry) {
	for _, tagger := range c.taggers {
		tagger.TagData(c.now, data, asked, entry)
	}
	c.checkTags(&data.Tags)
}
