package forward

import "github.com/ndnroam/ndnroam/ndncache"

// A deadNonceList catches the copies of a flood that come after its PIT entry
// has gone, or that found none because the node answered. A nonce stays until
// another takes its place. A nil list remembers nothing.
type deadNonceList [64]struct {
	name  ndncache.Name
	nonce uint32
}

// add notes a nonce, and reports whether it was there already.
func (l *deadNonceList) add(name ndncache.Name, nonce uint32) (wasThere bool) {
	if l == nil {
		return false
	}
	place := &l[nonce%uint32(len(l))]
	if place.nonce == nonce && place.name == name {
		return true
	}
	place.name = name
	place.nonce = nonce
	return false
}
