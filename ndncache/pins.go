package ndncache

import "github.com/ndnroam/ndnroam/internal/slots"

// protection returns the time until which c.arrival is pinned, or now if it is not.
func (c *Cache[V]) protection(pin bool) Time {
	if pin {
		return Never
	}
	until := c.now
	for _, protector := range c.protectors {
		until = max(until, protector.Protect(c.now, &c.arrival))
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
	for {
		slot, until := c.pins.Min()
		if slot == slots.None || until > c.now || until == Never {
			return
		}
		e := &c.items.At(slot).Entry
		c.unpin(e)
		c.policy.Evictor.Add(c.now, e)
	}
}
