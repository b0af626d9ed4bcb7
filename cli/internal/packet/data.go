package packet

import (
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/tlv"
)

// The types of the elements of Data, and of its MetaInfo.
const (
	metaInfo       = 20
	content        = 21
	signatureInfo  = 22
	signatureValue = 23

	contentType     = 24
	freshnessPeriod = 25
	finalBlockID    = 26
)

var (
	dataOrder = []uint64{nameType, metaInfo, content, signatureInfo, signatureValue}
	metaOrder = []uint64{contentType, freshnessPeriod, finalBlockID}
)

// Data is a view of one's bytes.
type Data struct {
	Name      []byte
	Freshness time.Duration
	// Segments is 0 unless the FinalBlockId is the number of a segment.
	Segments int
}

// Parse reads Data. It does not verify the signature, but there must be one.
func (d *Data) Parse(wire []byte) error {
	*d = Data{}
	elements, ok := open(wire, DataType)
	if !ok {
		return ErrMalformed
	}

	var hasSignatureInfo, hasSignatureValue bool
	valid := walk(elements, dataOrder, func(typ uint64, value []byte, _ int) bool {
		switch typ {
		case nameType:
			d.Name = value
		case metaInfo:
			return walk(value, metaOrder, d.readMeta)
		case signatureInfo:
			hasSignatureInfo = true
		case signatureValue:
			hasSignatureValue = true
		}
		return true
	})
	if !valid || !hasSignatureInfo || !hasSignatureValue {
		return ErrMalformed
	}
	return nil
}

func (d *Data) readMeta(typ uint64, value []byte, _ int) (valid bool) {
	switch typ {
	case freshnessPeriod:
		d.Freshness, valid = milliseconds(value)
		return valid
	case finalBlockID:
		d.Segments = segmentsUpTo(value)
	}
	return true
}

// segmentsUpTo takes a FinalBlockId, which may be any name component.
func segmentsUpTo(component []byte) int {
	typ, value, _, _ := tlv.Next(component)
	last, isNumber := tlv.Uint(value)
	if typ != tlv.SegmentComponent || !isNumber || last >= math.MaxInt32 {
		return 0
	}
	return int(last) + 1
}
