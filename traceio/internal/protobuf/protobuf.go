// Package protobuf walks the fields of Protocol Buffers messages, with no schema.
package protobuf

import (
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
)

// A Field has Bytes if it is a string, a message or a packed list, and otherwise Bits.
type Field struct {
	Number protowire.Number
	Bytes  []byte
	Bits   uint64
}

// ErrMalformed is the fault of a message that cannot be read.
var ErrMalformed = ledger.Damaged("the entity is malformed")

// EachField passes visit the fields of a message. It refuses groups, which could nest without end and are not in use.
func EachField(message []byte, visit func(Field) error) error {
	for len(message) > 0 {
		number, kind, length := protowire.ConsumeTag(message)
		if length < 0 {
			return ErrMalformed
		}
		message = message[length:]
		f := Field{Number: number}
		length = f.consume(kind, message)
		if length < 0 {
			return ErrMalformed
		}
		message = message[length:]
		if err := visit(f); err != nil {
			return err
		}
	}
	return nil
}

// consume reads the field's value, and returns its length, which is negative if it cannot.
func (f *Field) consume(kind protowire.Type, message []byte) (length int) {
	switch kind {
	case protowire.BytesType:
		f.Bytes, length = protowire.ConsumeBytes(message)
	case protowire.VarintType:
		f.Bits, length = protowire.ConsumeVarint(message)
	case protowire.Fixed64Type:
		f.Bits, length = protowire.ConsumeFixed64(message)
	case protowire.Fixed32Type:
		var bits uint32
		bits, length = protowire.ConsumeFixed32(message)
		f.Bits = uint64(bits)
	default:
		return -1
	}
	return length
}

// AppendVarints appends the numbers of a repeated field, which may be packed or may be one of them.
func (f *Field) AppendVarints(list []uint64) ([]uint64, error) {
	if f.Bytes == nil {
		return append(list, f.Bits), nil
	}
	for packed := f.Bytes; len(packed) > 0; {
		x, length := protowire.ConsumeVarint(packed)
		if length < 0 {
			return list, ErrMalformed
		}
		list = append(list, x)
		packed = packed[length:]
	}
	return list, nil
}
