package ndncache

import (
	"math"

	"github.com/ndnroam/ndnroam/internal/slots"
)

// OnData offers a packet to the store, and updates the Data's tags for the next hop.
//
// Asked is the pending Interest that it answers, as [Cache.OnInterest] left
// it; of several, the one with the fewest hops. It is nil if nobody here asked.
func (c *Cache[V]) OnData(now Time, data *Data, asked *Interest, packet V) Outcome {
	if asked == nil && !c.overhear {
		return Unsolicited
	}
	c.advance(now)
	c.arrival = Arrival{Data: data, Asked: asked}
	outcome, entry := c.offer(packet, false, true)
	if outcome == Refused && c.holder != nil {
		c.hold(packet)
	}
	if asked != nil {
		c.tag(data, asked, entry)
	}
	return outcome
}

// Publish stores the node's own content without asking the admitter. With pin
// it is never evicted; without, it is unless the policy protects it.
func (c *Cache[V]) Publish(now Time, data *Data, packet V, pin bool) Outcome {
	c.advance(now)
	c.arrival = Arrival{Data: data, Own: true}
	outcome, _ := c.offer(packet, pin, false)
	return outcome
}

// offer decides on c.arrival, and returns the entry that holds it, if any.
func (c *Cache[V]) offer(packet V, pin, askAdmitter bool) (Outcome, *Entry) {
	arrival, data := &c.arrival, c.arrival.Data
	hash := c.hash(data.Name)
	it := c.find(data.Name, hash)
	var old *Entry
	if it != nil {
		old = &it.Entry
	}
	c.tell(Arrived, data.Name, arrival.Asked, data, old)

	size := max(0, data.Size)
	switch {
	case data.NoCache:
		return Uncacheable, nil
	case c.cost(size) > c.capacity || size > math.MaxInt32:
		return TooLarge, nil
	case old != nil && (old.Size() == size || old.Own() && !arrival.Own):
		c.renew(it, packet, pin)
		return Renewed, old
	}
	if outcome := c.makeRoom(c.cost(size), old, askAdmitter); outcome != Stored {
		return outcome, nil
	}
	return Stored, c.insert(hash, packet, pin)
}

// insert makes an entry of c.arrival, for which there is room.
func (c *Cache[V]) insert(hash uint32, packet V, pin bool) *Entry {
	arrival, data := &c.arrival, c.arrival.Data
	it, size := c.add(data.Name, hash), max(0, data.Size)
	e := &it.Entry
	it.value, e.size, e.flags = packet, int32(size), held
	if arrival.Own {
		e.flags |= own
	} else if arrival.Asked == nil {
		e.flags |= unsolicited
	}
	c.stamp(e, data)
	c.stats.Inserts++
	c.stats.Used += c.cost(size)
	until := c.protection(pin)
	c.tell(Inserted, e.name, arrival.Asked, data, e)
	if until > c.now {
		c.pin(e, until)
	} else {
		c.policy.Evictor.Add(c.now, e)
	}
	return e
}

func (c *Cache[V]) stamp(e *Entry, data *Data) {
	e.arrived, e.freshness = c.now, max(0, data.Freshness)
	e.freshUntil = c.now.Add(e.freshness)
	c.reorder(e)
}

func (c *Cache[V]) renew(it *item[V], packet V, pin bool) {
	e := &it.Entry
	if e.Own() && !c.arrival.Own {
		return // a copy from elsewhere never replaces the node's own content
	}
	it.value = packet
	c.stamp(e, c.arrival.Data)
	if c.arrival.Own || c.arrival.Asked != nil {
		e.flags &^= unsolicited
	}
	if c.arrival.Own {
		e.flags |= own
	}
	if !e.Pinned() {
		c.policy.Evictor.Touch(c.now, e)
	}
	if pin {
		if !e.Pinned() {
			c.policy.Evictor.Remove(e)
		}
		c.pin(e, Never)
	}
}

// makeRoom asks the admitter and then evicts until cost fits. Old is an entry
// that the arrival replaces, or nil. Nothing leaves unless it returns Stored.
func (c *Cache[V]) makeRoom(cost int, old *Entry, askAdmitter bool) Outcome {
	c.releasePins()
	used, immovable := c.stats.Used, c.pinnedCost
	if old != nil {
		used -= c.cost(old.Size())
		if old.Pinned() {
			immovable -= c.cost(old.Size())
		}
	}
	var victim *Entry
	if cost > c.capacity-used {
		if cost > c.capacity-immovable {
			return AllPinned
		}
		if victim = c.victim(); victim == nil {
			return AllPinned
		}
	}
	if askAdmitter && !c.policy.Admitter.Admit(c.now, &c.arrival, victim) {
		c.stats.Refusals++
		return Refused
	}
	if victim != nil && victim != old {
		c.drop(victim, Evicted)
	}
	if old != nil {
		c.drop(old, Erased)
	}
	if !c.evictDownTo(c.capacity - cost) {
		return AllPinned
	}
	return Stored
}

func (c *Cache[V]) evictDownTo(limit int) bool {
	for c.stats.Used > limit {
		victim := c.victim()
		if victim == nil {
			return false
		}
		c.drop(victim, Evicted)
	}
	return true
}

// victim guards the books against an evictor that names an entry it may not.
func (c *Cache[V]) victim() *Entry {
	if e := c.policy.Evictor.Victim(c.now); e != nil && e.flags&(held|pinned) == held {
		return e
	}
	return nil
}

func (c *Cache[V]) drop(e *Entry, why EventKind) {
	c.tell(why, e.name, nil, nil, e)
	if e.Pinned() {
		c.unpin(e)
	} else {
		c.policy.Evictor.Remove(e)
	}
	if why == Evicted {
		c.stats.Evictions++
	} else {
		c.stats.Erasures++
	}
	c.stats.Used -= c.cost(e.Size())
	c.remove(e)
}

// cost is never 0, so that empty packets cannot fill memory.
func (c *Cache[V]) cost(size int) int {
	if c.inBytes {
		return max(1, size)
	}
	return 1
}

// Erase removes the entry of this name, pinned or not, and reports whether there was one.
func (c *Cache[V]) Erase(now Time, name Name) bool {
	c.advance(now)
	e := c.Peek(name)
	if e != nil {
		c.drop(e, Erased)
	}
	return e != nil
}

// SetCapacity changes the capacity and evicts down to it. Pinned entries stay
// even if they do not fit.
func (c *Cache[V]) SetCapacity(now Time, capacity int) error {
	if err := checkCapacity(capacity); err != nil {
		return err
	}
	c.advance(now)
	c.capacity = capacity
	c.releasePins()
	c.evictDownTo(capacity)
	return nil
}

func (c *Cache[V]) protection(pin bool) Time {
	if pin {
		return Never
	}
	until := c.now
	for _, p := range c.protectors {
		until = max(until, p.Protect(c.now, &c.arrival))
	}
	return until
}

func (c *Cache[V]) pin(e *Entry, until Time) {
	if !e.Pinned() {
		e.flags |= pinned
		c.pinnedCost += c.cost(e.Size())
	}
	c.pins.Set(e.slot, until)
}

func (c *Cache[V]) unpin(e *Entry) {
	e.flags &^= pinned
	c.pinnedCost -= c.cost(e.Size())
	c.pins.Remove(e.slot)
}

// releasePins hands the evictor the entries whose protection has run out.
func (c *Cache[V]) releasePins() {
	for slot, until := c.pins.Min(); slot != slots.None && until <= c.now && until != Never; slot, until = c.pins.Min() {
		e := &c.items.At(slot).Entry
		c.unpin(e)
		c.policy.Evictor.Add(c.now, e)
	}
}
