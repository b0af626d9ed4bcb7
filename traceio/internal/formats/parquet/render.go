package parquet

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"
	"math/big"
	"strconv"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go/deprecated"
	meta "github.com/parquet-go/parquet-go/format"
)

// A renderer appends a value as the text that a table would hold.
type renderer func(text, value []byte) []byte

func rendererOf(e *meta.SchemaElement) renderer {
	isInteger := e.Type.V == meta.Int32 || e.Type.V == meta.Int64
	if isInteger {
		if render := timeRendererOf(e); render != nil {
			return render
		}
	}
	if scale, isDecimal := scaleOf(e); isDecimal {
		return func(text, value []byte) []byte { return appendDecimal(text, value, isInteger, scale) }
	}

	switch e.Type.V {
	case meta.Boolean:
		return func(text, value []byte) []byte { return strconv.AppendBool(text, value[0] != 0) }
	case meta.Int32, meta.Int64:
		if isUnsigned(e) {
			return func(text, value []byte) []byte { return strconv.AppendUint(text, unsigned(value), 10) }
		}
		return func(text, value []byte) []byte { return strconv.AppendInt(text, signed(value), 10) }
	case meta.Int96:
		return appendInt96
	case meta.Float, meta.Double:
		return appendFloat
	}
	return appendBytes
}

func unsigned(value []byte) uint64 {
	if len(value) == 4 {
		return uint64(binary.LittleEndian.Uint32(value))
	}
	return binary.LittleEndian.Uint64(value)
}

func signed(value []byte) int64 {
	if len(value) == 4 {
		return int64(int32(unsigned(value)))
	}
	return int64(unsigned(value))
}

func isUnsigned(e *meta.SchemaElement) bool {
	if integer, ok := e.LogicalType.Value.(*meta.IntType); ok {
		return !integer.IsSigned
	}
	return e.ConvertedType.Valid && e.ConvertedType.V >= deprecated.Uint8 && e.ConvertedType.V <= deprecated.Uint64
}

// appendFloat writes nothing for NaN, which pandas has in place of null.
func appendFloat(text, value []byte) []byte {
	x := math.Float64frombits(unsigned(value))
	if len(value) == 4 {
		x = float64(math.Float32frombits(uint32(unsigned(value))))
	}
	if math.IsNaN(x) {
		return text
	}
	return strconv.AppendFloat(text, x, 'f', -1, 8*len(value))
}

func scaleOf(e *meta.SchemaElement) (scale int32, isDecimal bool) {
	if decimal, ok := e.LogicalType.Value.(*meta.DecimalType); ok {
		return decimal.Scale, true
	}
	return e.Scale.V, e.ConvertedType.Valid && e.ConvertedType.V == deprecated.Decimal
}

// appendDecimal takes an integer, or else bytes in two's complement with the highest first.
func appendDecimal(text, value []byte, isInteger bool, scale int32) []byte {
	const widest, finest = 32, 76 // Arrow's largest decimals
	if len(value) == 0 || len(value) > widest || scale < 0 || scale > finest {
		return append(text, '?')
	}
	unscaled := new(big.Int).SetBytes(value)
	if isInteger {
		unscaled.SetInt64(signed(value))
	} else if value[0] >= 0x80 {
		unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(value))))
	}
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(text, new(big.Rat).SetFrac(unscaled, divisor).FloatString(int(scale))...)
}

// appendBytes writes a point as well-known text, and what is not text in hexadecimal.
func appendBytes(text, value []byte) []byte {
	if x, y, isPoint := parsePoint(value); isPoint {
		text = strconv.AppendFloat(append(text, "POINT("...), x, 'f', -1, 64)
		text = strconv.AppendFloat(append(text, ' '), y, 'f', -1, 64)
		return append(text, ')')
	}
	if !utf8.Valid(value) {
		return hex.AppendEncode(text, value)
	}
	return append(text, bytes.TrimSpace(value)...)
}

// parsePoint reads a point in well-known binary, as the OGC or PostGIS writes it.
func parsePoint(value []byte) (x, y float64, ok bool) {
	const headerSize, pointSize = 5, 16
	const hasSRID, typeMask, pointType, dimensionStep = 0x2000_0000, 0xffff, 1, 1000
	if len(value) < headerSize+pointSize || value[0] > 1 {
		return 0, 0, false
	}
	var order binary.ByteOrder = binary.BigEndian
	if value[0] == 1 {
		order = binary.LittleEndian
	}
	kind := order.Uint32(value[1:])
	coordinates := value[headerSize:]
	if kind&hasSRID != 0 {
		coordinates = coordinates[4:]
	}
	if kind&typeMask%dimensionStep != pointType || len(coordinates) < pointSize {
		return 0, 0, false
	}
	return math.Float64frombits(order.Uint64(coordinates)), math.Float64frombits(order.Uint64(coordinates[8:])), true
}
