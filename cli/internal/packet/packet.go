// Package packet reads the Interests and Data of NDN's packet format 0.3, as far as a forwarder needs to.
package packet

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

// The types of the format.
const (
	InterestType = 5
	DataType     = 6

	nameType              = 7
	canBePrefix           = 33
	mustBeFresh           = 18
	forwardingHint        = 30
	nonce                 = 10
	interestLifetime      = 12
	hopLimit              = 34
	applicationParameters = 36
	interestSignatureInfo = 44
	interestSignature     = 46

	metaInfo        = 20
	content         = 21
	signatureInfo   = 22
	signatureValue  = 23
	contentType     = 24
	freshnessPeriod = 25
	finalBlockID    = 26
)

var (
	interestOrder = []uint64{nameType, canBePrefix, mustBeFresh, forwardingHint, nonce, interestLifetime, hopLimit, applicationParameters, interestSignatureInfo, interestSignature}
	dataOrder     = []uint64{nameType, metaInfo, content, signatureInfo, signatureValue}
	metaOrder     = []uint64{contentType, freshnessPeriod, finalBlockID}
)

// ErrMalformed is the error for any packet that cannot be read.
var ErrMalformed = errors.New("malformed packet")

// walk calls visit with each known element, and the number of bytes that follow
// it. One that is unknown or out of order is skipped if its type is even and
// above 31, and otherwise spoils the packet.
func walk(elements []byte, order []uint64, visit func(typ uint64, value []byte, after int) bool) bool {
	for len(elements) > 0 {
		typ, value, rest, ok := tlv.Next(elements)
		place := slices.Index(order, typ)
		if !ok || place < 0 && (typ <= 31 || typ%2 == 1 || typ > math.MaxUint32) || place >= 0 && !visit(typ, value, len(rest)) {
			return false
		}
		elements, order = rest, order[place+1:]
	}
	return true
}

// open returns the elements of a packet, which must start with its name.
func open(wire []byte, want uint64) ([]byte, bool) {
	typ, elements, rest, ok := tlv.Next(wire)
	return elements, ok && typ == want && len(rest) == 0 && len(elements) > 0 && elements[0] == nameType
}

func milliseconds(value []byte) (time.Duration, bool) {
	count, ok := tlv.Uint(value)
	return time.Duration(min(count, math.MaxInt64/1_000_000)) * time.Millisecond, ok
}

// An Interest is a view of one's bytes.
type Interest struct {
	Name                     []byte
	CanBePrefix, MustBeFresh bool
	Nonce                    uint32
	HasNonce                 bool
	Lifetime                 time.Duration
	// HopLimit is −1 if there is none.
	HopLimit int

	elements []byte
	// The bytes that follow the place of the nonce, and of the hop limit.
	afterNonce, afterHopLimit int
}

// Parse reads an Interest. It allocates nothing.
func (i *Interest) Parse(wire []byte) error {
	elements, ok := open(wire, InterestType)
	*i = Interest{Lifetime: 4 * time.Second, HopLimit: -1, elements: elements}
	if !ok || !walk(elements, interestOrder, i.read) {
		return ErrMalformed
	}
	return nil
}

func (i *Interest) read(typ uint64, value []byte, after int) (ok bool) {
	switch ok = true; typ {
	case nameType:
		i.Name, i.afterNonce, ok = value, after, len(value) > 0
	case canBePrefix:
		i.CanBePrefix, i.afterNonce, ok = true, after, len(value) == 0
	case mustBeFresh:
		i.MustBeFresh, i.afterNonce, ok = true, after, len(value) == 0
	case forwardingHint:
		i.afterNonce = after
	case nonce:
		if ok = len(value) == 4; ok {
			i.Nonce, i.HasNonce = binary.BigEndian.Uint32(value), true
		}
	case interestLifetime:
		i.Lifetime, ok = milliseconds(value)
	case hopLimit:
		if ok = len(value) == 1; ok {
			i.HopLimit, i.afterHopLimit = int(value[0]), after
		}
	}
	return ok
}

// AppendForwarded appends the Interest as it goes on: with its Nonce, which a
// forwarder must supply if there was none, and with one hop less to go.
func (i *Interest) AppendForwarded(to []byte) []byte {
	var space [6]byte
	added, at := space[:0], len(i.elements)-i.afterNonce
	if !i.HasNonce {
		added = binary.BigEndian.AppendUint32(append(added, nonce, 4), i.Nonce)
	}
	to = tlv.AppendVar(append(to, InterestType), uint64(len(i.elements)+len(added)))
	if to = append(append(append(to, i.elements[:at]...), added...), i.elements[at:]...); i.HopLimit > 0 {
		to[len(to)-i.afterHopLimit-1]--
	}
	return to
}

// AppendInterest appends a plain Interest for a name.
func AppendInterest(to []byte, name string, number uint32, lifetime time.Duration) []byte {
	elements := tlv.Append(tlv.Append(nil, nameType, name), nonce, binary.BigEndian.AppendUint32(nil, number))
	return tlv.Append(to, InterestType, tlv.AppendUint(elements, interestLifetime, uint64(lifetime.Milliseconds())))
}

// Data is a view of one's bytes.
type Data struct {
	Name      []byte
	Freshness time.Duration
}

// Parse reads Data. It does not verify the signature, but there must be one.
func (d *Data) Parse(wire []byte) error {
	*d = Data{}
	elements, ok := open(wire, DataType)
	signatureParts := 0
	if !ok || !walk(elements, dataOrder, func(typ uint64, value []byte, _ int) bool {
		switch typ {
		case nameType:
			d.Name = value
		case metaInfo:
			return walk(value, metaOrder, d.readMeta)
		case signatureInfo, signatureValue:
			signatureParts++
		}
		return true
	}) || signatureParts != 2 {
		return ErrMalformed
	}
	return nil
}

func (d *Data) readMeta(typ uint64, value []byte, _ int) (ok bool) {
	if typ != freshnessPeriod {
		return true
	}
	d.Freshness, ok = milliseconds(value)
	return ok
}
