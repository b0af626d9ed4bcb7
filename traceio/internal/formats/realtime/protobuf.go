package realtime

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/ledger"
	"github.com/ndnroam/ndnroam/traceio/internal/protobuf"
)

func isProtobuf(start []byte) bool { return opensWithHeader(start) || isDelimited(start) }

// opensWithHeader looks for the header, and in that for a version such as "2.0".
func opensWithHeader(start []byte) bool {
	number, kind, length := protowire.ConsumeTag(start)
	if length < 0 || number != feedHeader || kind != protowire.BytesType {
		return false
	}
	header, length := protowire.ConsumeBytes(start[length:])
	if length < 0 {
		return false
	}
	hasVersion := false
	err := protobuf.EachField(header, func(f protobuf.Field) error {
		const longestVersion = 12
		if f.Number == headerVersion && len(f.Bytes) > 0 && len(f.Bytes) <= longestVersion {
			first := bytes.TrimLeft(f.Bytes, "vV")
			hasVersion = len(first) > 0 && first[0] >= '0' && first[0] <= '9'
		}
		return nil
	})
	return err == nil && hasVersion
}

// isDelimited recognises a stream of messages, each after its length.
func isDelimited(start []byte) bool {
	_, length := protowire.ConsumeVarint(start)
	return length > 0 && !opensWithHeader(start) && opensWithHeader(start[length:])
}

// A stream is the fields of one or more feed messages, which are read one at a time.
type stream struct {
	source      *bufio.Reader
	isDelimited bool
	// left is the number of bytes until the length of the next message.
	left   int64
	buffer []byte
}

func readProtobuf(file *input.Binary) error {
	r, err := newReader(&file.Source)
	if err != nil {
		return err
	}
	s := stream{source: file.Content, isDelimited: isDelimited(file.Start())}
	for entity := 1; ; {
		f, err := s.next()
		switch {
		case errors.Is(err, io.EOF):
			return r.finish()
		case err != nil:
			return r.giveUp(entity, err)
		case f.Number == feedHeader:
			err = r.readHeader(f.Bytes)
		case f.Number == feedEntity:
			err = r.readEntityBytes(f.Bytes)
		}
		if err := r.Settle(entity, err); err != nil {
			return err
		}
		if f.Number == feedEntity {
			entity++
		}
	}
}

// giveUp ends a file whose fields cannot be told apart any more. One poll among many costs only itself.
func (r *reader) giveUp(entity int, err error) error {
	problem := "the protobuf is corrupt"
	if errors.Is(err, io.ErrUnexpectedEOF) {
		problem = "the protobuf is cut off"
	}
	if r.Several {
		return r.Settle(entity, ledger.Damaged("%s, so the rest of the file is lost", problem))
	}
	return fmt.Errorf("%s: %s at entity %d; copy or download it again, in binary mode", r.Name, problem, entity)
}

var errCorrupt = errors.New("the protobuf is corrupt")

// next returns io.EOF at the proper end of the stream.
func (s *stream) next() (f protobuf.Field, err error) {
	if _, err := s.source.Peek(1); err != nil {
		if s.left > 0 {
			return f, io.ErrUnexpectedEOF
		}
		return f, err
	}
	if s.isDelimited && s.left <= 0 {
		size, err := s.varint()
		s.left = int64(min(size, math.MaxInt64))
		return f, err
	}

	tag, err := s.varint()
	if err != nil {
		return f, err
	}
	number, kind := protowire.DecodeTag(tag)
	size, err := s.sizeOf(kind)
	if err != nil {
		return f, err
	}
	if size > text.MaxLine || number < protowire.MinValidNumber {
		return f, errCorrupt
	}
	s.buffer = append(s.buffer[:0], make([]byte, size)...)
	s.left -= int64(size)
	if _, err := io.ReadFull(s.source, s.buffer); err != nil {
		return f, io.ErrUnexpectedEOF
	}
	if kind != protowire.BytesType {
		return protobuf.Field{}, nil // an extension
	}
	return protobuf.Field{Number: number, Bytes: s.buffer}, nil
}

// sizeOf returns the number of bytes that are left of a field of a kind.
func (s *stream) sizeOf(kind protowire.Type) (uint64, error) {
	switch kind {
	case protowire.BytesType:
		return s.varint()
	case protowire.VarintType:
		_, err := s.varint()
		return 0, err
	case protowire.Fixed32Type:
		return 4, nil
	case protowire.Fixed64Type:
		return 8, nil
	}
	return 0, errCorrupt
}

func (s *stream) varint() (uint64, error) {
	x, err := binary.ReadUvarint(s.source)
	s.left -= int64(protowire.SizeVarint(x))
	if errors.Is(err, io.EOF) {
		return 0, io.ErrUnexpectedEOF
	}
	return x, err
}
