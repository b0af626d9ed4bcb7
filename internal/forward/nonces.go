package forward

import (
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnroam/ndnroam/ndncache"
)

const (
	// nonceLifetime is the least time for which a nonce is remembered, as in NFD.
	nonceLifetime = 6 * time.Second
	// mostNonces bounds a generation. A node that sees more in a lifetime forgets sooner.
	mostNonces = 1 << 14
)

// A deadNonceList catches a looped Interest that finds no PIT entry, because
// the entry has gone or because the node answered. It notes the face by which
// each nonce first came. Nonces age by generations: when the newer is a
// lifetime old, or full, the older is forgotten.
type deadNonceList struct {
	newer, older map[nonceKey]Face
	newerSince   ndncache.Time
}

// A nonceKey is a hash of a name and a nonce.
type nonceKey uint64

func keyOf(name ndncache.Name, nonce uint32) nonceKey {
	return nonceKey(xxhash.Sum64String(name.Wire()) ^ uint64(nonce))
}

// add notes a nonce, and reports whether it first came by another face.
// From the same face it is a retransmission.
func (l *deadNonceList) add(now ndncache.Time, from Face, name ndncache.Name, nonce uint32) (hasLooped bool) {
	l.age(now)
	key := keyOf(name, nonce)
	if first, seen := l.firstFace(key); seen {
		return first != from
	}
	l.newer[key] = from
	return false
}

func (l *deadNonceList) has(name ndncache.Name, nonce uint32) bool {
	_, seen := l.firstFace(keyOf(name, nonce))
	return seen
}

func (l *deadNonceList) firstFace(key nonceKey) (first Face, seen bool) {
	first, seen = l.newer[key]
	if !seen {
		first, seen = l.older[key]
	}
	return first, seen
}

func (l *deadNonceList) age(now ndncache.Time) {
	if l.newer == nil {
		l.newer = map[nonceKey]Face{}
		l.older = map[nonceKey]Face{}
		l.newerSince = now
	}
	age := now.Sub(l.newerSince)
	if age < nonceLifetime && len(l.newer) < mostNonces {
		return
	}

	l.newer, l.older = l.older, l.newer
	l.newerSince = now
	clear(l.newer)
	if wasIdle := age >= 2*nonceLifetime; wasIdle {
		clear(l.older)
	}
}
