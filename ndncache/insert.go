package ndncache

import "math"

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

	const pin, askAdmitter = false, true
	outcome, entry := c.offer(packet, pin, askAdmitter)
	if outcome == Refused && c.holder != nil {
		c.hold(packet)
	}
	if asked != nil {
		c.tagData(data, asked, entry)
	}
	return outcome
}

// Publish stores the node's own content without asking the admitter. With pin
// it is never evicted; without, it is unless the policy protects it.
func (c *Cache[V]) Publish(now Time, data *Data, packet V, pin bool) Outcome {
	c.advance(now)
	c.arrival = Arrival{Data: data, Own: true}

	const askAdmitter = false
	outcome, _ := c.offer(packet, pin, askAdmitter)
	return outcome
}

// offer decides on c.arrival, and returns the entry that holds it, if any.
func (c *Cache[V]) offer(packet V, pin, askAdmitter bool) (Outcome, *Entry) {
	arrival := &c.arrival
	data := arrival.Data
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
	case old != nil && old.Own() && !arrival.Own:
		return Renewed, old // a copy from elsewhere never replaces the node's own content
	case old != nil && old.Size() == size:
		c.renew(it, packet, pin)
		return Renewed, old
	}

	outcome := c.makeRoom(c.cost(size), old, askAdmitter)
	if outcome != Stored {
		return outcome, nil
	}
	entry := c.insert(hash, packet, pin)
	return Stored, entry
}

// insert makes an entry of c.arrival, for which there is room.
func (c *Cache[V]) insert(hash uint32, packet V, pin bool) *Entry {
	arrival := &c.arrival
	data := arrival.Data
	it := c.add(data.Name, hash)
	it.value = packet

	size := max(0, data.Size)
	e := &it.Entry
	e.size = int32(size)
	e.flags = held
	if arrival.Own {
		e.flags |= own
	} else if arrival.Asked == nil {
		e.flags |= unsolicited
	}
	c.stamp(e, data)

	c.stats.Inserts++
	c.stats.Used += c.cost(size)

	pinnedUntil := c.protection(pin)
	c.tell(Inserted, e.name, arrival.Asked, data, e)
	if pinnedUntil > c.now {
		c.pin(e, pinnedUntil)
	} else {
		c.policy.Evictor.Add(c.now, e)
	}
	return e
}

// stamp takes over the Data's MetaInfo, and starts the entry's freshness period.
func (c *Cache[V]) stamp(e *Entry, data *Data) {
	e.segments = int32(max(0, min(data.Segments, math.MaxInt32)))
	e.arrived = c.now
	e.freshness = max(0, data.Freshness)
	e.freshUntil = c.now.Add(e.freshness)
	c.reorder(e)
}

// renew puts c.arrival in place of an entry's packet, which has the same size.
func (c *Cache[V]) renew(it *item[V], packet V, pin bool) {
	e := &it.Entry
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
