package memory

import (
	"fmt"
	"math"
	"strconv"
)

// Bytes is an amount of memory. It is a float, so that no estimate overflows.
type Bytes float64

// Times returns the memory of so many things of this size.
func (b Bytes) Times(count float64) Bytes { return b * Bytes(count) }

// String has two significant figures, or all the whole ones, in units of a thousand.
func (b Bytes) String() string {
	units := []string{"B", "kB", "MB", "GB", "TB", "PB"}
	amount := float64(b)
	for math.Round(amount) >= 1000 && len(units) > 1 {
		amount /= 1000
		units = units[1:]
	}
	decimals := 0
	if amount < 9.95 && b >= 1000 {
		decimals = 1
	}
	return fmt.Sprint(strconv.FormatFloat(amount, 'f', decimals, 64), " ", units[0])
}
