package ndnlp

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Seal says who sent a frame, and when. The receiver should refuse one that
// is old, or no later than the last on the same connection.
type Seal struct {
	Sender ndncache.NodeID
	Sent   ndncache.Time
	// Station is the sender's [ndncache.Node] Station.
	Station bool
	// HasUpstream is set if the sender has another way to fetch, and so asks only for what is in the store.
	HasUpstream bool
}

// A seal is a version, flags, the sender, the time, and 16 bytes of HMAC-SHA256 over all else in the frame.
const (
	sealVersion        = 1
	sealSize, codeSize = 30, 16
)

// A Key seals frames with a secret that peers share. It does not hide them. It belongs to one goroutine.
type Key struct {
	mac  hash.Hash
	code [sha256.Size]byte
}

// NewKey takes a secret of at least 16 bytes.
func NewKey(secret []byte) (*Key, error) {
	if len(secret) < 16 {
		return nil, fmt.Errorf("a key of %d bytes is too short; use 16 or more, made at random", len(secret))
	}
	return &Key{mac: hmac.New(sha256.New, secret)}, nil
}

func (k *Key) sum(frame []byte, sealEnd int) []byte {
	k.mac.Reset()
	k.mac.Write(frame[:sealEnd-codeSize])
	k.mac.Write(frame[sealEnd:])
	return k.mac.Sum(k.code[:0])[:codeSize]
}

// Append appends the frame's encoding, with a seal.
func (k *Key) Append(to []byte, f *Frame, s Seal) []byte {
	seal, start := [sealSize]byte{sealVersion, byte(bit(s.Station) | bit(s.HasUpstream)<<1)}, len(to)
	binary.BigEndian.PutUint32(seal[2:], uint32(s.Sender))
	binary.BigEndian.PutUint64(seal[6:], uint64(s.Sent))
	to, end := f.append(to, seal[:])
	copy(to[end-codeSize:], k.sum(to[start:], end-start))
	return to
}

// Open returns the seal of a frame that has just been parsed, if it has one made with this key.
func (k *Key) Open(f *Frame) (Seal, bool) {
	s := f.seal
	// Both slices run to the end of one array, so their capacities give the seal's place.
	if len(s) != sealSize || s[0] != sealVersion || !hmac.Equal(s[sealSize-codeSize:], k.sum(f.whole, cap(f.whole)-cap(s)+sealSize)) {
		return Seal{}, false
	}
	return Seal{ndncache.NodeID(binary.BigEndian.Uint32(s[2:])), ndncache.Time(binary.BigEndian.Uint64(s[6:])), s[1]&1 != 0, s[1]&2 != 0}, true
}
