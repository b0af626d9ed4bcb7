package packet

import (
	"encoding/binary"
	"time"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

// The types of an Interest's elements.
const (
	canBePrefix           = 33
	mustBeFresh           = 18
	forwardingHint        = 30
	nonce                 = 10
	interestLifetime      = 12
	hopLimit              = 34
	applicationParameters = 36
	interestSignatureInfo = 44
	interestSignature     = 46
)

var interestOrder = []uint64{
	nameType, canBePrefix, mustBeFresh, forwardingHint, nonce, interestLifetime, hopLimit,
	applicationParameters, interestSignatureInfo, interestSignature,
}

const (
	nonceSize       = 4
	defaultLifetime = 4 * time.Second
	noHopLimit      = -1
)

// An Interest is a view of one's bytes.
type Interest struct {
	Name                     []byte
	CanBePrefix, MustBeFresh bool
	// ForwardingHint is the value of that element, if there is one.
	ForwardingHint []byte
	Nonce          uint32
	HasNonce       bool
	Lifetime       time.Duration
	// HopLimit is −1 if there is none.
	HopLimit int

	elements []byte
	// The bytes that follow the place of the nonce, and of the hop limit.
	afterNonce, afterHopLimit int
}

// Parse reads an Interest. It allocates nothing.
func (i *Interest) Parse(wire []byte) error {
	elements, ok := open(wire, InterestType)
	*i = Interest{Lifetime: defaultLifetime, HopLimit: noHopLimit, elements: elements}
	if !ok {
		return ErrMalformed
	}
	valid := walk(elements, interestOrder, i.read)
	if !valid {
		return ErrMalformed
	}
	return nil
}

// read is a visitor. Each element that comes before the nonce moves the nonce's place on.
func (i *Interest) read(typ uint64, value []byte, after int) (valid bool) {
	switch typ {
	case nameType:
		i.Name = value
		i.afterNonce = after
		return len(value) > 0
	case canBePrefix:
		i.CanBePrefix = true
		i.afterNonce = after
		return len(value) == 0
	case mustBeFresh:
		i.MustBeFresh = true
		i.afterNonce = after
		return len(value) == 0
	case forwardingHint:
		i.ForwardingHint = value
		i.afterNonce = after
	case nonce:
		if len(value) != nonceSize {
			return false
		}
		i.Nonce = binary.BigEndian.Uint32(value)
		i.HasNonce = true
	case interestLifetime:
		i.Lifetime, valid = milliseconds(value)
		return valid
	case hopLimit:
		if len(value) != 1 {
			return false
		}
		i.HopLimit = int(value[0])
		i.afterHopLimit = after
	}
	return true
}

// AppendForwarded appends the Interest as it goes on: with its Nonce, which a
// forwarder must supply if there was none, and with one hop less to go.
func (i *Interest) AppendForwarded(to []byte) []byte {
	var space [2 + nonceSize]byte
	added := space[:0]
	if !i.HasNonce {
		added = appendNonce(added, i.Nonce)
	}

	noncePlace := len(i.elements) - i.afterNonce
	to = append(to, InterestType)
	to = tlv.AppendVar(to, uint64(len(i.elements)+len(added)))
	to = append(to, i.elements[:noncePlace]...)
	to = append(to, added...)
	to = append(to, i.elements[noncePlace:]...)

	if i.HopLimit > 0 {
		hopLimitPlace := len(to) - i.afterHopLimit - 1
		to[hopLimitPlace]--
	}
	return to
}

func appendNonce(to []byte, number uint32) []byte {
	to = append(to, nonce, nonceSize)
	return binary.BigEndian.AppendUint32(to, number)
}

// AppendInterest appends a plain Interest for a name.
func AppendInterest(to []byte, name string, number uint32, lifetime time.Duration) []byte {
	elements := tlv.Append(nil, nameType, name)
	elements = appendNonce(elements, number)
	elements = tlv.AppendUint(elements, interestLifetime, uint64(lifetime.Milliseconds()))
	return tlv.Append(to, InterestType, elements)
}
