// Package tlv reads and writes the numbers of NDN's type-length-value encoding.
package tlv

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Bytes is an encoding held either as a string or as a slice.
type Bytes interface{ ~string | ~[]byte }

// A type or length number below Follows2 is one byte. A larger one starts with
// a marker, which says how many bytes follow.
const (
	Follows2 = 253
	follows4 = 254
	follows8 = 255
)

// The types of a plain name component, and of those that NDN's naming conventions give to the parts of an object.
const (
	GenericComponent = 8
	SegmentComponent = 50
	VersionComponent = 54
)

// VarSize is the length of v as a type or length number.
func VarSize(v uint64) int {
	switch {
	case v < Follows2:
		return 1
	case v <= math.MaxUint16:
		return 3
	case v <= math.MaxUint32:
		return 5
	}
	return 9
}

// AppendVar appends v as a type or length number.
func AppendVar(b []byte, v uint64) []byte {
	switch VarSize(v) {
	case 1:
		return append(b, byte(v))
	case 3:
		return binary.BigEndian.AppendUint16(append(b, Follows2), uint16(v))
	case 5:
		return binary.BigEndian.AppendUint32(append(b, follows4), uint32(v))
	}
	return binary.BigEndian.AppendUint64(append(b, follows8), v)
}

// Var reads a type or length number and returns its size. The size is 0 if
// the number is cut off or, which the format forbids, longer than it need be.
func Var[B Bytes](b B) (v uint64, size int) {
	v, size = LooseVar(b)
	if size > 1 && VarSize(v) != size {
		return 0, 0
	}
	return v, size
}

// LooseVar is [Var], but also reads a number that is longer than it need be.
func LooseVar[B Bytes](b B) (v uint64, size int) {
	if len(b) == 0 {
		return 0, 0
	}
	if b[0] < Follows2 {
		return uint64(b[0]), 1
	}

	size = 1 + (2 << (b[0] - Follows2))
	if len(b) < size {
		return 0, 0
	}
	for i := 1; i < size; i++ {
		v = v<<8 | uint64(b[i])
	}
	return v, size
}

// Next splits the first element off b.
func Next[B Bytes](b B) (typ uint64, value, rest B, ok bool) {
	typ, typeSize := Var(b)
	length, lengthSize := Var(b[typeSize:])
	start := typeSize + lengthSize
	if typeSize == 0 || lengthSize == 0 || length > uint64(len(b)-start) {
		return 0, b[:0], b, false
	}
	end := start + int(length)
	return typ, b[start:end], b[end:], true
}

// Size is the length of an element whose value has the given length.
func Size(typ uint64, length int) int {
	return VarSize(typ) + VarSize(uint64(length)) + length
}

// Append appends one element.
func Append[B Bytes](b []byte, typ uint64, value B) []byte {
	b = AppendVar(b, typ)
	b = AppendVar(b, uint64(len(value)))
	return append(b, value...)
}

// UintSize is the length of v as a NonNegativeInteger.
func UintSize(v uint64) int {
	switch {
	case v <= math.MaxUint8:
		return 1
	case v <= math.MaxUint16:
		return 2
	case v <= math.MaxUint32:
		return 4
	}
	return 8
}

// AppendUint appends an element whose value is a NonNegativeInteger.
func AppendUint(b []byte, typ, v uint64) []byte {
	var full [8]byte
	binary.BigEndian.PutUint64(full[:], v)
	return Append(b, typ, full[8-UintSize(v):])
}

// Uint reads the value of a NonNegativeInteger, which has 1, 2, 4 or 8 bytes.
func Uint[B Bytes](value B) (v uint64, ok bool) {
	for i := range len(value) {
		v = v<<8 | uint64(value[i])
	}
	return v, len(value) <= 8 && bits.OnesCount(uint(len(value))) == 1
}
