package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"

	meta "github.com/parquet-go/parquet-go/format"

	"github.com/ndnroam/ndnroam/internal/text"
)

// maxPage is the limit on a page, unpacked. Writers aim at 1 MiB.
const maxPage = 256 << 20

// A chunk is one column of one row group, read a value at a time.
type chunk struct {
	*column
	file  *file
	codec meta.CompressionCodec
	// offset is that of the next page.
	offset     int64
	dictionary [][]byte

	// These are of the present page.
	left   int32
	levels hybrid
	values decoder

	text []byte
}

func (f *file) newChunk(c *column, about *chunkMetadata) *chunk {
	offset := about.DataPageOffset
	if about.DictionaryPageOffset > 0 && (about.DictionaryPageOffset < offset || offset == 0) {
		offset = about.DictionaryPageOffset
	}
	return &chunk{column: c, file: f, codec: about.Codec, offset: offset}
}

// next returns the next row's value as text, which is empty for null. It is valid until the next call.
func (c *chunk) next() ([]byte, error) {
	for c.left <= 0 {
		if err := c.readPage(); err != nil {
			return nil, err
		}
	}
	c.left--
	if c.definedAt > 0 {
		level, ok := c.levels.next()
		if !ok {
			return nil, errCorrupt
		}
		if level < c.definedAt {
			return nil, nil
		}
	}
	value, ok := c.values()
	if !ok {
		return nil, errCorrupt
	}
	if len(value) > text.MaxLine {
		return nil, fmt.Errorf("the value is longer than the limit of %d MiB; leave the column out", text.MaxLine>>20)
	}
	c.text = c.render(c.text[:0], value)
	// A dictionary can repeat a long value for next to nothing.
	return c.text, c.file.countUnpacked(max(0, len(value)-longValue))
}

// longValue is the length beyond which a value counts towards the limit on unpacking.
const longValue = 256

func (f *file) countUnpacked(size int) error {
	f.unpacked += uint64(size)
	return f.checkPacking(f.unpacked)
}

// bytesAt returns up to so many bytes of the file.
func (f *file) bytesAt(offset int64, size int) ([]byte, error) {
	if offset < 0 || offset >= f.Size {
		return nil, errCorrupt
	}
	content := make([]byte, min(int64(size), f.Size-offset))
	_, err := f.ReadAt(content, offset)
	return content, err
}

// readHeader tries more bytes only if it must, since a header does not give its length.
func (c *chunk) readHeader() (header meta.PageHeader, err error) {
	for _, size := range []int{1 << 8, 16 << 10, 1 << 20} {
		var content []byte
		content, err = c.file.bytesAt(c.offset, size)
		if err != nil {
			return header, err
		}
		var length int
		length, err = decodeThrift(content, &header)
		if err == nil {
			c.offset += int64(length)
			break
		}
	}
	return header, err
}

func (c *chunk) readPage() error {
	header, err := c.readHeader()
	if err != nil {
		return err
	}
	packedSize, size := int(header.CompressedPageSize), int(header.UncompressedPageSize)
	switch {
	case packedSize < 0 || size < 0:
		return errCorrupt
	case max(packedSize, size) > maxPage:
		return fmt.Errorf("a page is larger than the limit of %d MiB; save the file with smaller pages", maxPage>>20)
	}
	if err := c.file.countUnpacked(size); err != nil {
		return err
	}
	packed, err := c.file.bytesAt(c.offset, packedSize)
	if err != nil {
		return err
	}
	c.offset += int64(packedSize)
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(packed) {
		return errCorrupt
	}

	switch header.Type {
	case meta.DictionaryPage:
		return c.readDictionary(header.DictionaryPageHeader.V, packed, size)
	case meta.DataPage:
		return c.startPage(header.DataPageHeader.V, packed, size)
	case meta.DataPageV2:
		return c.startPageV2(header.DataPageHeaderV2.V, packed, size)
	}
	return nil
}

func (c *chunk) readDictionary(header meta.DictionaryPageHeader, packed []byte, size int) error {
	const bytesOfEntry = 24
	content, err := unpack(c.codec, packed, size)
	if err != nil {
		return err
	}
	if err := c.file.countUnpacked(bytesOfEntry * max(0, int(header.NumValues))); err != nil {
		return err
	}
	next := c.plain(content)
	c.dictionary = nil
	for range header.NumValues {
		value, ok := next()
		if !ok {
			return errCorrupt
		}
		c.dictionary = append(c.dictionary, value)
	}
	return nil
}

// startPage reads a page of the first version, whose levels are packed with its values.
func (c *chunk) startPage(header meta.DataPageHeader, packed []byte, size int) error {
	content, err := unpack(c.codec, packed, size)
	if err != nil {
		return err
	}
	var levels []byte
	if c.definedAt > 0 {
		if header.DefinitionLevelEncoding != meta.RLE {
			return errors.New("its nulls are in an encoding that was given up in 2013; save the file again")
		}
		var ok bool
		levels, content, ok = cutPrefixed(content)
		if !ok {
			return errCorrupt
		}
	}
	return c.start(header.NumValues, levels, header.Encoding, content)
}

func (c *chunk) startPageV2(header meta.DataPageHeaderV2, packed []byte, size int) (err error) {
	levelsAt := int(header.RepetitionLevelsByteLength)
	valuesAt := levelsAt + int(header.DefinitionLevelsByteLength)
	if levelsAt < 0 || valuesAt < levelsAt || valuesAt > min(len(packed), size) {
		return errCorrupt
	}
	content := packed[valuesAt:]
	if isPacked := header.IsCompressed.V || !header.IsCompressed.Valid; isPacked && len(content) > 0 {
		content, err = unpack(c.codec, content, size-valuesAt)
		if err != nil {
			return err
		}
	}
	return c.start(header.NumValues, packed[levelsAt:valuesAt], header.Encoding, content)
}

func (c *chunk) start(count int32, levels []byte, encoding meta.Encoding, content []byte) (err error) {
	c.left = count
	c.levels = hybrid{rest: levels, width: bits.Len64(c.definedAt)}
	c.values, err = c.decoderOf(encoding, content)
	return err
}

// cutPrefixed parts bytes after as many as their first four say.
func cutPrefixed(content []byte) (first, rest []byte, ok bool) {
	const lengthSize = 4
	if len(content) < lengthSize {
		return nil, nil, false
	}
	length := uint64(binary.LittleEndian.Uint32(content))
	return cut(content[lengthSize:], length)
}

func cut(content []byte, length uint64) (first, rest []byte, ok bool) {
	if length > uint64(len(content)) {
		return nil, nil, false
	}
	return content[:length], content[length:], true
}
