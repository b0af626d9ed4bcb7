package outlines

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/paulmach/orb"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
	"github.com/ndnroam/ndnroam/traceio/internal/protobuf"
)

// A PBF file is a row of blocks. Each has the length of its header, the header, and a blob of content.
// These are the numbers of the fields that are read, by their messages in fileformat.proto and osmformat.proto.
const (
	headerType, headerBlobSize           protowire.Number = 1, 3
	blobRaw, blobRawSize, blobZlib       protowire.Number = 1, 2, 3
	fileBox, fileRequires                protowire.Number = 1, 4
	boxLeft, boxRight, boxTop, boxBottom protowire.Number = 1, 2, 3, 4
)

// The format's own limits.
const (
	mostHeaderBytes = 64 << 10
	mostBlobBytes   = 32 << 20
)

const (
	lengthBytes = 4
	nanodegree  = 1e-9
)

// An unsupported is a feature of the format that is not read.
type unsupported string

func (u unsupported) Error() string {
	return fmt.Sprintf("the PBF has %.60s, which is not read; write it anew with osmium cat", string(u))
}

func isPBF(start []byte) bool {
	const firstType = "\x0a\x09OSMHeader"
	return len(start) > lengthBytes && bytes.HasPrefix(start[lengthBytes:], []byte(firstType))
}

func (s *Set) readPBF(file *input.Binary) error {
	var m osmMap
	blocks := blockReader{source: file.Content}
	for number := 1; ; number++ {
		kind, content, err := blocks.next()
		switch {
		case errors.Is(err, io.EOF):
			return s.addAllOf(&m, &file.Source)
		case err != nil:
		case kind == "OSMHeader":
			err = s.readFileHeader(content)
		case kind == "OSMData":
			err = m.readBlock(content, number)
		}
		if err != nil {
			return explainPBF(file.Name, number, err)
		}
	}
}

func explainPBF(name string, block int, err error) error {
	_, isUnsupported := errors.AsType[unsupported](err)
	if isUnsupported || errors.Is(err, errTooLarge) {
		return fmt.Errorf("%s: %w", name, err)
	}
	problem := "corrupt"
	if errors.Is(err, io.ErrUnexpectedEOF) {
		problem = "cut off"
	}
	return fmt.Errorf("%s: the PBF is %s at block %d; copy or download it again, in binary mode", name, problem, block)
}

func (s *Set) readFileHeader(header []byte) error {
	return protobuf.EachField(header, func(f protobuf.Field) error {
		switch f.Number {
		case fileBox:
			return s.readBox(f.Bytes)
		case fileRequires:
			if feature := string(f.Bytes); feature != "OsmSchema-V0.6" && feature != "DenseNodes" {
				return unsupported(fmt.Sprintf("the feature %q", feature))
			}
		}
		return nil
	})
}

func (s *Set) readBox(box []byte) error {
	sides := map[protowire.Number]float64{}
	err := protobuf.EachField(box, func(f protobuf.Field) error {
		sides[f.Number] = nanodegree * float64(protowire.DecodeZigZag(f.Bits))
		return nil
	})
	s.state(orb.Bound{Min: orb.Point{sides[boxLeft], sides[boxBottom]}, Max: orb.Point{sides[boxRight], sides[boxTop]}})
	return err
}

// A blockReader reuses its buffers from block to block.
type blockReader struct {
	source           io.Reader
	packed, unpacked bytes.Buffer
}

// next returns the type and the content of a block, or io.EOF after the last.
func (r *blockReader) next() (kind string, content []byte, err error) {
	var length [lengthBytes]byte
	if _, err := io.ReadFull(r.source, length[:]); err != nil {
		return "", nil, err
	}
	header, err := r.take(uint64(binary.BigEndian.Uint32(length[:])), mostHeaderBytes)
	if err != nil {
		return "", nil, err
	}

	var blobSize uint64
	err = protobuf.EachField(header, func(f protobuf.Field) error {
		switch f.Number {
		case headerType:
			kind = string(f.Bytes)
		case headerBlobSize:
			blobSize = f.Bits
		}
		return nil
	})
	if err != nil {
		return "", nil, err
	}
	blob, err := r.take(blobSize, mostBlobBytes)
	if err != nil {
		return "", nil, err
	}
	content, err = r.unpack(blob)
	return kind, content, err
}

func (r *blockReader) take(size, most uint64) ([]byte, error) {
	if size == 0 || size > most {
		return nil, protobuf.ErrMalformed
	}
	r.packed.Reset()
	if _, err := io.CopyN(&r.packed, r.source, int64(size)); err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	return r.packed.Bytes(), nil
}

func (r *blockReader) unpack(blob []byte) (content []byte, err error) {
	err = protobuf.EachField(blob, func(f protobuf.Field) (err error) {
		switch f.Number {
		case blobRawSize:
		case blobRaw:
			content = f.Bytes
		case blobZlib:
			content, err = r.inflate(f.Bytes)
		default:
			err = unsupported("a compression other than zlib")
		}
		return err
	})
	return content, err
}

func (r *blockReader) inflate(packed []byte) ([]byte, error) {
	stream, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, protobuf.ErrMalformed
	}
	r.unpacked.Reset()
	size, err := r.unpacked.ReadFrom(io.LimitReader(stream, mostBlobBytes+1))
	if err != nil || size > mostBlobBytes {
		return nil, protobuf.ErrMalformed
	}
	return r.unpacked.Bytes(), nil
}
