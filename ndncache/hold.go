package ndncache

// mostHeld is the number of packets that the temporary space takes.
const mostHeld = 256

// heldData is a packet in the temporary space of a [Holder].
type heldData[V any] struct {
	packet       V
	data         Data
	since, until Time
}

// hold puts c.arrival aside, if the holder wants it.
func (c *Cache[V]) hold(packet V) {
	until := c.holder.Hold(c.now, &c.arrival)
	if until <= c.now {
		return
	}
	data := c.arrival.Data
	*c.aside.Put(data.Name) = heldData[V]{packet: packet, data: *data, since: c.now, until: until}
}

// storeClaimed moves into the store what the holder claims, and lets go what has been held long enough.
func (c *Cache[V]) storeClaimed() {
	if c.holder == nil {
		return
	}
	c.takeClaims()
	for name, waiting := range c.aside.All() {
		if waiting.until >= c.now {
			break
		}
		c.aside.Delete(name)
	}
}

func (c *Cache[V]) takeClaims() {
	const mostClaims = 1 << 16 // far more than can be held
	for range mostClaims {
		name, claimed := c.holder.Claim(c.now)
		if !claimed {
			return
		}
		c.storeHeld(name)
		c.aside.Delete(name)
	}
	c.noteFault("its Claim never reports false; claim each name once")
}

// storeHeld stores the Data of this name, if it is still held and the store lacks it.
func (c *Cache[V]) storeHeld(name Name) {
	waiting := c.aside.Get(name)
	stillHeld := waiting != nil && waiting.until >= c.now
	if !stillHeld || c.Peek(name) != nil {
		return
	}

	const pin, askAdmitter = false, false
	data := &waiting.data
	cost := c.cost(max(0, data.Size))
	outcome := c.makeRoom(cost, nil, askAdmitter)
	if outcome != Stored {
		return
	}

	heldFor := c.now.Sub(waiting.since)
	data.Freshness = max(0, data.Freshness-heldFor) // it has aged meanwhile
	c.arrival = Arrival{Data: data}
	c.insert(c.hash(name), waiting.packet, pin)
}
