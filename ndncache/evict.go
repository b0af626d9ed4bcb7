package ndncache

// makeRoom asks the admitter and then evicts until cost fits. Old is an entry
// that the arrival replaces, or nil. Nothing leaves unless it returns Stored.
func (c *Cache[V]) makeRoom(cost int, old *Entry, askAdmitter bool) Outcome {
	c.releasePins()
	used := c.stats.Used
	immovable := c.pinnedCost
	if old != nil {
		used -= c.cost(old.Size())
		if old.Pinned() {
			immovable -= c.cost(old.Size())
		}
	}

	// The admitter is shown the first entry that would have to go.
	var victim *Entry
	if cost > c.capacity-used {
		if cost > c.capacity-immovable {
			return AllPinned
		}
		victim = c.victim()
		if victim == nil {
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
	fits := c.evictDownTo(c.capacity - cost)
	if !fits {
		return AllPinned
	}
	return Stored
}

// evictDownTo evicts until no more than limit is used, and reports whether it could.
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
	e := c.policy.Evictor.Victim(c.now)
	if e == nil || !e.evictable() {
		return nil
	}
	return e
}

// drop takes an entry from the policy, the books and the store. Why is Evicted or Erased.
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

// cost is a packet's share of the capacity. It is never 0, so that empty packets cannot fill memory.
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
	if e == nil {
		return false
	}
	c.drop(e, Erased)
	return true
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
