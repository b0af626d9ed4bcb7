package parquet

import (
	"encoding/binary"
	"fmt"

	meta "github.com/parquet-go/parquet-go/format"
)

// oldDictionary is PLAIN_DICTIONARY, by which older writers mean RLE_DICTIONARY.
const oldDictionary meta.Encoding = 2

// A decoder returns the next value of a page that is not null, as the plain encoding has it.
type decoder func() (value []byte, ok bool)

func (c *chunk) decoderOf(encoding meta.Encoding, content []byte) (decoder, error) {
	isInteger := c.kind == meta.Int32 || c.kind == meta.Int64
	isBytes := c.kind == meta.ByteArray || c.kind == meta.FixedLenByteArray
	switch {
	case encoding == meta.Plain:
		return c.plain(content), nil
	case encoding == oldDictionary, encoding == meta.RLEDictionary:
		return c.fromDictionary(content), nil
	case encoding == meta.RLE && c.kind == meta.Boolean:
		runs, _, _ := cutPrefixed(content)
		return c.asBytes((&hybrid{rest: runs, width: 1}).next), nil
	case encoding == meta.DeltaBinaryPacked && isInteger:
		return c.asBytes(newDeltas(content).next), nil
	case encoding == meta.DeltaLengthByteArray && isBytes:
		return afterLengths(content, c.left), nil
	case encoding == meta.DeltaByteArray && isBytes:
		return afterPrefixes(content, c.left), nil
	case encoding == meta.ByteStreamSplit && c.width > 0:
		return c.fromStreams(content), nil
	}
	return nil, fmt.Errorf("its %v values are in the encoding %v, which is not read; save the file again", c.kind, encoding)
}

func (c *chunk) plain(content []byte) decoder {
	switch c.kind {
	case meta.Boolean:
		packed := bitReader{content: content}
		return c.asBytes(func() (uint64, bool) { return packed.next(1) })
	case meta.ByteArray:
		return func() (value []byte, ok bool) {
			value, content, ok = cutPrefixed(content)
			return value, ok
		}
	}
	return func() (value []byte, ok bool) {
		value, content, ok = cut(content, uint64(c.width))
		return value, ok
	}
}

// asBytes writes integers in the column's width, with the lowest byte first.
func (c *chunk) asBytes(next func() (uint64, bool)) decoder {
	return func() ([]byte, bool) {
		x, ok := next()
		return binary.LittleEndian.AppendUint64(nil, x)[:c.width], ok
	}
}

func (c *chunk) fromDictionary(content []byte) decoder {
	var indices hybrid
	if len(content) > 0 {
		indices = hybrid{rest: content[1:], width: int(content[0])}
	}
	return func() ([]byte, bool) {
		index, ok := indices.next()
		if !ok || index >= uint64(len(c.dictionary)) {
			return nil, false
		}
		return c.dictionary[index], true
	}
}

// fromStreams gathers each value from a stream of first bytes, one of second bytes, and so on.
func (c *chunk) fromStreams(content []byte) decoder {
	count := len(content) / c.width
	index := 0
	var value []byte
	return func() ([]byte, bool) {
		if index == count {
			return nil, false
		}
		value = value[:0]
		for stream := range c.width {
			value = append(value, content[stream*count+index])
		}
		index++
		return value, true
	}
}

// afterLengths reads values that follow all their lengths. The page has no more than so many.
func afterLengths(content []byte, most int32) decoder {
	lengths := newDeltas(content)
	values := newDeltas(content).skipAll(most)
	return func() (value []byte, ok bool) {
		length, ok := lengths.next()
		if !ok {
			return nil, false
		}
		value, values, ok = cut(values, uint64(uint32(length)))
		return value, ok
	}
}

// afterPrefixes reads values that each start with so much of the one before.
func afterPrefixes(content []byte, most int32) decoder {
	shared := newDeltas(content)
	suffixes := afterLengths(newDeltas(content).skipAll(most), most)
	var value []byte
	return func() ([]byte, bool) {
		length, hasLength := shared.next()
		suffix, hasSuffix := suffixes()
		var hasPrefix bool
		value, _, hasPrefix = cut(value, uint64(uint32(length)))
		value = append(value, suffix...)
		return value, hasLength && hasSuffix && hasPrefix
	}
}
