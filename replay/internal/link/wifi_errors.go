package link

import (
	"sync"

	"github.com/ndnroam/ndnroam/replay/internal/channel"
)

// An errorCurve is that of one rate, with two SINRs read off it.
type errorCurve struct {
	*channel.Curve
	// At evenChance half of all short frames come through, and at reliable nine in ten of the longest.
	evenChance, reliable float64
}

// curveOf puts the work off, since a disc never needs it.
func curveOf(chance func(sinr float64) float64) func() *errorCurve {
	return sync.OnceValue(func() *errorCurve {
		c := channel.NewCurve(chance)
		return &errorCurve{Curve: c, evenChance: c.SINRFor(8*shortFrame, 0.5), reliable: c.SINRFor(8*mtu, 0.9)}
	})
}

// A coding is how OFDM carries bits at one rate.
type coding struct {
	constellation channel.Constellation
	code          *channel.Code
}

// codings are by the bits of data on one subcarrier in one symbol, in twelfths.
var codings = map[int]coding{
	6:  {constellation: channel.BPSK, code: channel.Half},
	9:  {constellation: channel.BPSK, code: channel.ThreeQuarters},
	12: {constellation: channel.QPSK, code: channel.Half},
	18: {constellation: channel.QPSK, code: channel.ThreeQuarters},
	24: {constellation: channel.QAM16, code: channel.Half},
	36: {constellation: channel.QAM16, code: channel.ThreeQuarters},
	48: {constellation: channel.QAM64, code: channel.TwoThirds},
	54: {constellation: channel.QAM64, code: channel.ThreeQuarters},
	60: {constellation: channel.QAM64, code: channel.FiveSixths},
}

// errorsAt returns the curve of a format at one of its rates.
func (f *frameFormat) errorsAt(mbps float64, decoder channel.Decoder) func() *errorCurve {
	if f.subcarriers == 0 {
		return curveOf(func(sinr float64) float64 { return channel.SpreadSpectrum(mbps, sinr) })
	}
	c := codings[int(12*f.bitsPerSymbolAt(mbps))/f.subcarriers]
	return curveOf(func(sinr float64) float64 { return decoder(c.constellation, c.code, sinr) })
}
