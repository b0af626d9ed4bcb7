package parquet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	meta "github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// zstdDecoder is made when the first file needs it. It writes no more than it is given room for.
var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(maxPage))
})

// unpack returns the content of a page, which must be of the size that its header gives.
func unpack(codec meta.CompressionCodec, packed []byte, size int) (content []byte, err error) {
	switch codec {
	case meta.Uncompressed:
		return packed, nil
	case meta.Snappy:
		content, err = unpackSnappy(packed, size)
	case meta.Zstd:
		content, err = unpackZstd(packed, size)
	case meta.Gzip:
		content, err = unpackGzip(packed, size)
	case meta.Brotli:
		content, err = readExactly(brotli.NewReader(bytes.NewReader(packed)), size)
	case meta.Lz4, meta.Lz4Raw:
		content, err = unpackLZ4(packed, size)
	default:
		return nil, fmt.Errorf("it is packed with %v; save it with Snappy or Zstandard", codec)
	}
	if err != nil || len(content) != size {
		return nil, errCorrupt
	}
	return content, nil
}

func unpackSnappy(packed []byte, size int) ([]byte, error) {
	if stated, err := s2.DecodedLen(packed); err != nil || stated != size {
		return nil, errCorrupt
	}
	return s2.Decode(nil, packed)
}

func unpackZstd(packed []byte, size int) ([]byte, error) {
	decoder, err := zstdDecoder()
	if err != nil {
		return nil, err
	}
	return decoder.DecodeAll(packed, make([]byte, 0, size))
}

func unpackGzip(packed []byte, size int) ([]byte, error) {
	stream, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return readExactly(stream, size)
}

func readExactly(stream io.Reader, size int) ([]byte, error) {
	content := make([]byte, size)
	_, err := io.ReadFull(stream, content)
	return content, err
}

// unpackLZ4 takes one bare block, or else Hadoop's blocks, each after its two sizes.
func unpackLZ4(packed []byte, size int) ([]byte, error) {
	content := make([]byte, size)
	if count, err := lz4.UncompressBlock(packed, content); err == nil && count == size {
		return content, nil
	}
	const sizesSize = 8
	filled := 0
	for len(packed) >= sizesSize {
		block, rest, ok := cut(packed[sizesSize:], uint64(binary.BigEndian.Uint32(packed[sizesSize/2:])))
		if !ok {
			return nil, errCorrupt
		}
		count, err := lz4.UncompressBlock(block, content[filled:])
		if err != nil {
			return nil, err
		}
		filled += count
		packed = rest
	}
	return content[:filled], nil
}
