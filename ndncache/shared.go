package ndncache

import (
	"cmp"
	"hash/maphash"
	"math/bits"
)

// A Shared is a [Cache] that any number of goroutines may call.
//
// A large one is cut by name into shards of 1,024 slots or more, each with its
// own lock and its own copy of the policy, so eviction is by the policy's order
// within a shard. A policy with a [Coordinator] must see the whole store, and is
// never cut. A [Sender] is called with the lock held.
type Shared[V any] struct {
	seed   maphash.Seed
	shards []*Cache[V]
}

// NewShared is [New] for a store that is shared.
func NewShared[V any](node Node, build Builder, digest func(V) [32]byte) (*Shared[V], error) {
	const leastSlots, mostShards = 1024, 64
	whole, err := New(node, build, digest)
	if err != nil {
		return nil, err
	}
	count := 1 << (bits.Len(uint(min(max(1, node.Slots()/leastSlots), mostShards))) - 1)
	if count == 1 || whole.policy.Coordinator != nil {
		return &Shared[V]{whole.seed, []*Cache[V]{whole}}, nil
	}
	s := &Shared[V]{whole.seed, make([]*Cache[V], count)}
	for i := range s.shards {
		part := node
		part.Capacity, part.Seed = node.Capacity/count+min(1, max(0, node.Capacity%count-i)), node.Seed+uint64(i)<<32
		if s.shards[i], err = New(part, build, digest); err != nil {
			return nil, err
		}
		s.shards[i].seed = s.seed
	}
	return s, nil
}

// shardOf also returns the name's hash in that shard.
func (s *Shared[V]) shardOf(name Name) (*Cache[V], uint32) {
	hash := maphash.String(s.seed, name.wire)
	return s.shards[hash>>32&uint64(len(s.shards)-1)], uint32(hash)
}

// OnInterest is [Cache.OnInterest].
func (s *Shared[V]) OnInterest(now Time, interest *Interest, reply *Data) (packet V, hit bool) {
	part, hash := s.shardOf(interest.Name)
	if name, _, found := interest.Name.CutDigest(); found {
		part, _ = s.shardOf(name)
	} else if interest.CanBePrefix && len(s.shards) > 1 {
		part = cmp.Or(s.shardOfFirst(now, interest), part)
	}
	part.lock.Lock()
	defer part.lock.Unlock()
	return part.lookUp(now, interest, hash, reply)
}

// shardOfFirst returns the shard that holds the first match for a prefix, or nil.
func (s *Shared[V]) shardOfFirst(now Time, interest *Interest) (best *Cache[V]) {
	var first Name
	for i := range s.shards {
		part := s.shards[i]
		part.lock.Lock()
		if it := part.firstUnder(interest.Name, interest.neededAt(part.advance(now))); it != nil && (best == nil || it.name.Compare(first) < 0) {
			best, first = part, it.name
		}
		part.lock.Unlock()
	}
	return best
}

// OnData is [Cache.OnData].
func (s *Shared[V]) OnData(now Time, data *Data, asked *Interest, packet V) Outcome {
	part, _ := s.shardOf(data.Name)
	part.lock.Lock()
	defer part.lock.Unlock()
	return part.OnData(now, data, asked, packet)
}

// OnControl is [Cache.OnControl].
func (s *Shared[V]) OnControl(now Time, from NodeID, message []byte, out Sender) error {
	s.shards[0].lock.Lock()
	defer s.shards[0].lock.Unlock()
	return s.shards[0].OnControl(now, from, message, out)
}

// OnTimer is [Cache.OnTimer].
func (s *Shared[V]) OnTimer(now Time, out Sender) Time {
	s.shards[0].lock.Lock()
	defer s.shards[0].lock.Unlock()
	return s.shards[0].OnTimer(now, out)
}

// With calls use with the Cache that is in charge of a name, and holds its lock
// meanwhile. It is the way to the rarer calls, such as [Cache.Publish].
func (s *Shared[V]) With(name Name, use func(*Cache[V])) {
	part, _ := s.shardOf(name)
	part.lock.Lock()
	defer part.lock.Unlock()
	use(part)
}

// Stats sums the books of the shards.
func (s *Shared[V]) Stats() (sum Stats) {
	for i := range s.shards {
		s.shards[i].lock.Lock()
		part := s.shards[i].Stats()
		s.shards[i].lock.Unlock()
		sum = Stats{
			sum.Lookups + part.Lookups, sum.Hits + part.Hits, sum.Misses + part.Misses, sum.StaleMisses + part.StaleMisses,
			sum.Inserts + part.Inserts, sum.Evictions + part.Evictions, sum.Erasures + part.Erasures, sum.Refusals + part.Refusals,
			sum.Entries + part.Entries, sum.Used + part.Used,
		}
	}
	return sum
}
