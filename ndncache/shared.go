package ndncache

import (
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

const (
	leastSlotsPerShard = 1024
	mostShards         = 64
)

// NewShared is [New] for a store that is shared.
func NewShared[V any](node Node, build Builder, digest func(V) [32]byte) (*Shared[V], error) {
	whole, err := New(node, build, digest)
	if err != nil {
		return nil, err
	}
	count := shardCount(node)
	if count == 1 || whole.policy.Coordinator != nil {
		return &Shared[V]{seed: whole.seed, shards: []*Cache[V]{whole}}, nil
	}

	s := &Shared[V]{seed: whole.seed, shards: make([]*Cache[V], count)}
	for i := range s.shards {
		shard, err := New(shardNode(node, i, count), build, digest)
		if err != nil {
			return nil, err
		}
		shard.seed = s.seed // so that a name is hashed only once
		s.shards[i] = shard
	}
	return s, nil
}

// shardCount is a power of two, so that some bits of a hash pick a shard.
func shardCount(node Node) int {
	most := min(max(1, node.Slots()/leastSlotsPerShard), mostShards)
	return 1 << (bits.Len(uint(most)) - 1)
}

// shardNode returns the node as one of so many shards sees it: with a share of
// the capacity, and a seed of its own.
func shardNode(node Node, index, count int) Node {
	part := node
	part.Capacity = node.Capacity / count
	if index < node.Capacity%count {
		part.Capacity++
	}
	part.Seed = node.Seed + (uint64(index) << 32)
	return part
}

// shardOf picks a shard by the high half of the name's hash. It also returns
// the low half, which is the name's hash in that shard.
func (s *Shared[V]) shardOf(name Name) (*Cache[V], uint32) {
	hash := maphash.String(s.seed, name.wire)
	return s.shards[(hash>>32)&uint64(len(s.shards)-1)], uint32(hash)
}

// OnInterest is [Cache.OnInterest].
func (s *Shared[V]) OnInterest(now Time, interest *Interest, reply *Data) (packet V, hit bool) {
	shard, hash := s.shardOf(interest.Name)
	if name, _, byDigest := interest.Name.CutDigest(); byDigest {
		shard, _ = s.shardOf(name)
	} else if interest.CanBePrefix && len(s.shards) > 1 {
		if first := s.shardOfFirst(now, interest); first != nil {
			shard = first
		}
	}

	shard.lock.Lock()
	defer shard.lock.Unlock()
	return shard.lookUp(now, interest, hash, reply)
}

// shardOfFirst returns the shard that holds the first match for a prefix, or nil.
func (s *Shared[V]) shardOfFirst(now Time, interest *Interest) *Cache[V] {
	var best *Cache[V]
	var first Name
	for _, shard := range s.shards {
		shard.lock.Lock()
		shard.advance(now)
		match := shard.firstUnder(interest.Name, interest.neededAt(shard.now))
		firstSoFar := match != nil && (best == nil || match.name.Compare(first) < 0)
		if firstSoFar {
			best = shard
			first = match.name
		}
		shard.lock.Unlock()
	}
	return best
}

// OnData is [Cache.OnData].
func (s *Shared[V]) OnData(now Time, data *Data, asked *Interest, packet V) Outcome {
	shard, _ := s.shardOf(data.Name)
	shard.lock.Lock()
	defer shard.lock.Unlock()
	return shard.OnData(now, data, asked, packet)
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
	shard, _ := s.shardOf(name)
	shard.lock.Lock()
	defer shard.lock.Unlock()
	use(shard)
}

// Stats sums the books of the shards.
func (s *Shared[V]) Stats() (sum Stats) {
	for _, shard := range s.shards {
		shard.lock.Lock()
		sum.add(shard.Stats())
		shard.lock.Unlock()
	}
	return sum
}
