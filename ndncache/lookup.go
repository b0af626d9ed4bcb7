package ndncache

// OnInterest looks for Data that satisfies the Interest.
//
// On a hit it returns the packet and, unless reply is nil, describes it there
// with the tags to send it with. On a miss it updates the Interest's tags for
// the next hop.
func (c *Cache[V]) OnInterest(now Time, interest *Interest, reply *Data) (packet V, hit bool) {
	return c.lookUp(now, interest, c.hash(interest.Name), reply)
}

// lookUp is [Cache.OnInterest], given the hash of the Interest's name.
func (c *Cache[V]) lookUp(now Time, interest *Interest, hash uint32, reply *Data) (packet V, hit bool) {
	now = c.advance(now)
	it := c.find(interest.Name, hash)
	if interest.Prefetch {
		return c.lend(it, reply)
	}

	sawStale := it != nil && interest.MustBeFresh && it.freshUntil <= now
	if it == nil || sawStale {
		it = c.search(interest, sawStale)
		if it == nil {
			c.stats.Misses++
			c.tell(Miss, interest.Name, interest, nil, nil)
			for _, tagger := range c.taggers {
				tagger.TagInterest(now, interest)
			}
			c.checkTags(&interest.Tags)
			return packet, false
		}
	}

	e := &it.Entry
	c.stats.Hits++
	if len(c.observers) > 0 {
		c.tell(Hit, e.name, interest, nil, e)
	}
	if !e.Pinned() {
		c.policy.Evictor.Touch(now, e)
	}
	if reply != nil {
		e.describe(reply)
		c.tagData(reply, interest, e)
	}
	return it.value, true
}

// describe fills in the reply to an Interest that the entry answers.
func (e *Entry) describe(reply *Data) {
	*reply = Data{Name: e.name, Size: int(e.size), Freshness: e.freshness, Segments: e.Segments(), Original: e.Own()}
}

// lend answers a prefetch, by the exact name and off the books.
func (c *Cache[V]) lend(it *item[V], reply *Data) (packet V, found bool) {
	if it == nil {
		return packet, false
	}
	if reply != nil {
		it.describe(reply)
	}
	return it.value, true
}

// anyAge, as the time until which an entry must stay fresh, lets a stale one pass.
const anyAge = earliest

// neededAt is the time until which an entry must stay fresh to satisfy the Interest.
func (i *Interest) neededAt(now Time) Time {
	if i.MustBeFresh {
		return now.Add(1)
	}
	return anyAge
}

// search finds what the exact name did not: a match by digest or by prefix.
// It counts the miss as stale if only MustBeFresh stands in the way.
func (c *Cache[V]) search(interest *Interest, sawStale bool) *item[V] {
	needed := interest.neededAt(c.now)
	name, digest, byDigest := interest.Name.CutDigest()
	switch {
	case byDigest:
		it := c.find(name, c.hash(name))
		if it != nil && c.hasDigest(it, digest) {
			if it.freshUntil >= needed {
				return it
			}
			sawStale = true
		}
	case interest.CanBePrefix:
		if it := c.firstUnder(interest.Name, needed); it != nil {
			return it
		}
		sawStale = interest.MustBeFresh && c.firstUnder(interest.Name, anyAge) != nil
	}

	if sawStale {
		c.stats.StaleMisses++
	}
	return nil
}

func (c *Cache[V]) hasDigest(it *item[V], digest string) bool {
	if c.digest == nil {
		return false
	}
	sum := c.digest(it.value)
	return string(sum[:]) == digest
}

// OnProduced tells the policy that the node's application answers an Interest
// without the store, and sets the tags to send the Data with. Only a producer calls it.
func (c *Cache[V]) OnProduced(now Time, interest *Interest, data *Data) {
	c.advance(now)
	data.Hops = 0
	data.Original = true
	if interest.Prefetch {
		return
	}
	c.tell(Produced, data.Name, interest, data, nil)
	c.tagData(data, interest, nil)
}

// OnUndelivered tells the policy that Data could not be handed to the neighbour
// that asked for it. Calling it is optional; en-route caching needs it.
func (c *Cache[V]) OnUndelivered(now Time, data *Data) {
	c.advance(now)
	c.tell(Undelivered, data.Name, nil, data, nil)
}

// OnExpired tells the policy that a pending Interest ended with no answer.
// Calling it is optional, and sharpens the policies that estimate misses.
func (c *Cache[V]) OnExpired(now Time, interest *Interest) {
	c.advance(now)
	c.tell(Expired, interest.Name, interest, nil, nil)
}
