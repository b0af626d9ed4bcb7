package e2e

import (
	"encoding/binary"
	"math/rand/v2"
	"time"

	"github.com/ndnroam/ndnroam/internal/tlv"
	"github.com/ndnroam/ndnroam/ndncache"
)

// The types of NDN Packet Format 0.3 that the tests' own consumer and producer need.
const (
	interestType         = 5
	dataType             = 6
	nameType             = 7
	nonceType            = 10
	interestLifetimeType = 12
	signatureInfoType    = 22
	signatureValueType   = 23
	signatureTypeType    = 27
)

func interestPacket(uri string, lifetime time.Duration) []byte {
	fields := tlv.Append(nil, nameType, ndncache.MustParseName(uri).Wire())
	fields = tlv.Append(fields, nonceType, binary.BigEndian.AppendUint32(nil, rand.Uint32()))
	fields = tlv.AppendUint(fields, interestLifetimeType, uint64(lifetime.Milliseconds()))
	return tlv.Append(nil, interestType, fields)
}

// nameAskedFor returns the value of an Interest's name, or false for any other packet.
func nameAskedFor(wire []byte) ([]byte, bool) {
	packetType, fields, _, ok := tlv.Next(wire)
	if !ok || packetType != interestType {
		return nil, false
	}
	firstType, name, _, ok := tlv.Next(fields)
	return name, ok && firstType == nameType
}

// dataPacket returns Data with no content and an empty signature.
func dataPacket(name []byte) []byte {
	const digestSHA256 = 0
	fields := tlv.Append(nil, nameType, name)
	fields = tlv.Append(fields, signatureInfoType, tlv.AppendUint(nil, signatureTypeType, digestSHA256))
	fields = tlv.Append(fields, signatureValueType, "")
	return tlv.Append(nil, dataType, fields)
}
