package channel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// A table is a function of a number from 1 up, such as a squared distance. It has 32 straight pieces
// to each doubling, so the float's leading bits number them. Under 1 it is as at 1.
type table []piece

type piece struct{ atZero, slope float64 }

const (
	pieceShift = 52 - 5 // the bits of a mantissa, less those that tell the pieces apart
	firstPiece = 0x3ff << 52 >> pieceShift
)

func pieceOf(x float64) int { return int(math.Float64bits(x)>>pieceShift) - firstPiece }

func newTable(largest float64, of func(x float64) float64) table {
	startOf := func(piece int) float64 { return math.Float64frombits(uint64(piece+firstPiece) << pieceShift) }
	t := make(table, pieceOf(max(1, largest))+1)
	value := of(1)
	for i := range t {
		from, to := startOf(i), startOf(i+1)
		next := of(to)
		slope := (next - value) / (to - from)
		t[i] = piece{atZero: value - slope*from, slope: slope}
		value = next
	}
	return t
}

// bySquaredDistance returns the table of a function of the distance in metres.
func bySquaredDistance(of func(d float64) float64) table {
	return newTable(float64(farthestHorizon*farthestHorizon), func(squared float64) float64 { return of(math.Sqrt(squared)) })
}

func (t table) at(x float64) float64 {
	if x < 1 {
		x = 1
	}
	p := &t[pieceOf(x)]
	return p.atZero + p.slope*x
}

// A spread is a random factor of power, as equally likely values in rising order.
type spread [1 << spreadBits]float32

const spreadBits = 12

func spreadOf(quantile func(share float64) float64) *spread {
	s := new(spread)
	for i := range s {
		s[i] = float32(quantile((float64(i) + 0.5) / float64(len(s))))
	}
	return s
}

// draw goes by the low bits of a random number.
func (s *spread) draw(random uint64) float64 { return float64(s[random%uint64(len(s))]) }

func (s *spread) median() float64  { return float64(s[len(s)/2]) }
func (s *spread) largest() float64 { return float64(s[len(s)-1]) }

// chanceOf is that of a factor of at least so much.
func (s *spread) chanceOf(factor float64) float64 {
	below, _ := slices.BinarySearch(s[:], float32(factor))
	return 1 - float64(below)/float64(len(s))
}

// logNormal is shadowing.
func logNormal(sigma DB) *spread {
	return spreadOf(func(share float64) float64 { return (sigma * DB(math.Sqrt2*math.Erfinv(2*share-1))).Ratio() })
}

// nakagami is fast fading: the gamma distribution of shape m and mean 1. With m = 0 there is none.
func nakagami(m float64) *spread {
	if m == 0 {
		return spreadOf(func(float64) float64 { return 1 })
	}
	// The inverse is slow. But each quantile is near the one before, so away from the ends two of Newton's steps find it.
	const end, steps = 0.01, 2
	logGamma, _ := math.Lgamma(m)
	var x float64
	return spreadOf(func(share float64) float64 {
		if share < end || share > 1-end {
			x = mathext.GammaIncRegInv(m, share)
			return x / m
		}
		for range steps {
			density := math.Exp((m-1)*math.Log(x) - x - logGamma)
			x += (share - mathext.GammaIncReg(m, x)) / density
		}
		return x / m
	})
}
