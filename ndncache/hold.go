package ndncache

const mostHeld = 256

// heldData is a packet in the temporary space of a [Holder].
type heldData[V any] struct {
	packet       V
	data         Data
	since, until Time
}

// hold puts c.arrival aside, if the holder wants it.
func (c *Cache[V]) hold(packet V) {
	if until := c.holder.Hold(c.now, &c.arrival); until > c.now {
		*c.aside.Put(c.arrival.Data.Name) = heldData[V]{packet, *c.arrival.Data, c.now, until}
	}
}

// storeClaimed moves into the store what the holder claims, and lets go what has been held long enough.
func (c *Cache[V]) storeClaimed() {
	if c.holder == nil {
		return
	}
	for name, claimed := c.holder.Claim(c.now); claimed; name, claimed = c.holder.Claim(c.now) {
		h := c.aside.Get(name)
		if h != nil && h.until >= c.now && c.Peek(name) == nil && c.makeRoom(c.cost(max(0, h.data.Size)), nil, false) == Stored {
			h.data.Freshness = max(0, h.data.Freshness-c.now.Sub(h.since)) // it has aged meanwhile
			c.arrival = Arrival{Data: &h.data}
			c.insert(c.hash(name), h.packet, false)
		}
		c.aside.Delete(name)
	}
	for name, h := range c.aside.All() {
		if h.until >= c.now {
			break
		}
		c.aside.Delete(name)
	}
}
