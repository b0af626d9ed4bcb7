package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	meta "github.com/parquet-go/parquet-go/format"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

const (
	maxNesting = 64
	maxFooter  = 64 << 20
	// maxStructs is the limit on the items of all the lists, such as the columns of every row group.
	maxStructs = 2_000_000
)

// A footer is as much of a file's metadata as is needed. The numbers are those of parquet.thrift.
type footer struct {
	Schema    []meta.SchemaElement `thrift:"2,required"`
	RowGroups []rowGroup           `thrift:"4,required"`
	Notes     []keyValue           `thrift:"5,optional"`
}

type keyValue struct {
	Key   string `thrift:"1,required"`
	Value string `thrift:"2,optional"`
}

type rowGroup struct {
	Columns []columnChunk `thrift:"1,required"`
	NumRows int64         `thrift:"3,required"`
}

type columnChunk struct {
	Metadata chunkMetadata `thrift:"3,optional"`
}

type chunkMetadata struct {
	Codec                meta.CompressionCodec `thrift:"4,required"`
	DataPageOffset       int64                 `thrift:"9,required"`
	DictionaryPageOffset int64                 `thrift:"11,optional"`
}

func readFooter(whole *input.Whole) (*footer, error) {
	const lengthSize = 4
	var tail [lengthSize + len(magic)]byte
	tailAt := whole.Size - int64(len(tail))
	if _, err := whole.ReadAt(tail[:], max(0, tailAt)); err != nil || string(tail[lengthSize:]) != magic {
		if string(tail[lengthSize:]) == encryptedMagic {
			return nil, errors.New("the Parquet file is encrypted; save it without encryption")
		}
		return nil, errors.New("the Parquet file is cut off before its footer; " +
			"copy it again, or let the program that writes it finish")
	}

	size := int64(binary.LittleEndian.Uint32(tail[:]))
	if size > tailAt || size > maxFooter {
		return nil, errCorrupt
	}
	content := make([]byte, size)
	if _, err := whole.ReadAt(content, tailAt-size); err != nil {
		return nil, err
	}
	decoded := new(footer)
	_, err := decodeThrift(content, decoded)
	return decoded, err
}

// decodeThrift decodes the struct at the start of some bytes, and returns its length.
func decodeThrift[T footer | meta.PageHeader](content []byte, into *T) (length int, err error) {
	var protocol thrift.CompactProtocol
	s := survey{source: protocol.NewReaderFromBytes(content), structsLeft: min(maxStructs, len(content)/4)}
	if err := s.structure(1); err != nil {
		if errors.Is(err, errTooLarge) {
			return 0, err
		}
		return 0, errCorrupt
	}
	if thrift.NewDecoder(protocol.NewReaderFromBytes(content)).Decode(into) != nil {
		return 0, errCorrupt
	}
	return s.source.BytesRead(), nil
}

var errTooLarge = fmt.Errorf("its metadata is nested deeper than %d, or lists more than it could hold; "+
	"if the file is sound, save it in fewer row groups", maxNesting)

// A survey goes through Thrift's compact encoding without keeping any of it. The
// decoder trusts the length of every list, and so is given only what has passed.
type survey struct {
	source      thrift.Reader
	structsLeft int
}

func (s *survey) structure(depth int) error {
	for {
		field, err := s.source.ReadField()
		if err != nil || field.Type == thrift.STOP {
			return err
		}
		if isInItsType := field.Type == thrift.TRUE || field.Type == thrift.FALSE; isInItsType {
			continue
		}
		if err := s.value(field.Type, depth); err != nil {
			return err
		}
	}
}

func (s *survey) value(kind thrift.Type, depth int) (err error) {
	if depth > maxNesting {
		return errTooLarge
	}
	switch kind {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = s.source.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = s.source.ReadInt64()
	case thrift.DOUBLE:
		_, err = s.source.ReadFloat64()
	case thrift.BINARY:
		_, err = s.source.ReadBytes()
	case thrift.STRUCT:
		err = s.structure(depth + 1)
	case thrift.LIST:
		err = s.list(depth + 1)
	default:
		err = errCorrupt // Parquet has no maps and no sets
	}
	return err
}

func (s *survey) list(depth int) error {
	list, err := s.source.ReadList()
	if err != nil {
		return err
	}
	if list.Type == thrift.STRUCT {
		s.structsLeft -= int(list.Size)
		if s.structsLeft < 0 {
			return errTooLarge
		}
	}
	for range list.Size {
		if err := s.value(list.Type, depth); err != nil {
			return err
		}
	}
	return nil
}
