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
	versionAt = 0
	flagsAt   = 1
	senderAt  = 2
	sentAt    = 6
	codeAt    = 14

	codeSize = 16
	sealSize = codeAt + codeSize
)

const sealVersion = 1

// The flags of a seal.
const (
	stationFlag     = 1 << 0
	hasUpstreamFlag = 1 << 1
)

// encode leaves the code as zeros.
func (s Seal) encode() (wire [sealSize]byte) {
	wire[versionAt] = sealVersion
	if s.Station {
		wire[flagsAt] |= stationFlag
	}
	if s.HasUpstream {
		wire[flagsAt] |= hasUpstreamFlag
	}
	binary.BigEndian.PutUint32(wire[senderAt:], uint32(s.Sender))
	binary.BigEndian.PutUint64(wire[sentAt:], uint64(s.Sent))
	return wire
}

func decodeSeal(wire []byte) Seal {
	return Seal{
		Sender:      ndncache.NodeID(binary.BigEndian.Uint32(wire[senderAt:])),
		Sent:        ndncache.Time(binary.BigEndian.Uint64(wire[sentAt:])),
		Station:     wire[flagsAt]&stationFlag != 0,
		HasUpstream: wire[flagsAt]&hasUpstreamFlag != 0,
	}
}

// A Key seals frames with a secret that peers share. It does not hide them. It belongs to one goroutine.
type Key struct {
	mac  hash.Hash
	code [sha256.Size]byte
}

const shortestSecret = 16

// NewKey takes a secret of at least 16 bytes.
func NewKey(secret []byte) (*Key, error) {
	if len(secret) < shortestSecret {
		return nil, fmt.Errorf("a key of %d bytes is too short; use %d or more, made at random",
			len(secret), shortestSecret)
	}
	return &Key{mac: hmac.New(sha256.New, secret)}, nil
}

// codeOf returns the code of a frame, which covers every byte but its own.
func (k *Key) codeOf(frame []byte, sealEnd int) []byte {
	k.mac.Reset()
	k.mac.Write(frame[:sealEnd-codeSize])
	k.mac.Write(frame[sealEnd:])
	return k.mac.Sum(k.code[:0])[:codeSize]
}

// Append appends the frame's encoding, with a seal.
func (k *Key) Append(to []byte, f *Frame, s Seal) []byte {
	start := len(to)
	seal := s.encode()
	to, sealEnd := f.append(to, seal[:])
	code := k.codeOf(to[start:], sealEnd-start)
	copy(to[sealEnd-codeSize:], code)
	return to
}

// Open returns the seal of a frame that has just been parsed, if it has one made with this key.
func (k *Key) Open(f *Frame) (Seal, bool) {
	if len(f.seal) != sealSize || f.seal[versionAt] != sealVersion {
		return Seal{}, false
	}
	// Both slices run to the end of one array, so their capacities give the seal's place.
	sealStart := cap(f.whole) - cap(f.seal)
	code := k.codeOf(f.whole, sealStart+sealSize)
	if !hmac.Equal(f.seal[codeAt:], code) {
		return Seal{}, false
	}
	return decodeSeal(f.seal), true
}
