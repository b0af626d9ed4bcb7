// Package memory keeps work within what the process may have. Go cannot recover
// from running out, so work is estimated against the [Limit] before it starts,
// and stopped by a [Guard] if it comes close all the same.
package memory

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A Limit is the most memory that one authority lets the process have.
type Limit struct {
	total Bytes
	// overhead is the part that the heap cannot have.
	overhead Bytes
	// source ends the phrase "the 4 GB that …".
	source string
}

// Live data may take usableShare of the heap's room, and with its garbage pacedShare.
// The rest is for the gaps between blocks, and for what is allocated before a guard is obeyed.
const (
	usableShare = 0.8
	pacedShare  = 0.88
)

var unlimited = Limit{total: Bytes(math.Inf(1)), source: "there is"}

// limitsAtStart are read once, so that all checks agree.
var limitsAtStart = sync.OnceValue(systemLimits)

// Current returns the limit that leaves least room.
func Current() Limit {
	limits := slices.Concat([]Limit{unlimited}, limitsAtStart(), limitOfGo(os.Getenv("GOMEMLIMIT")))
	return slices.MinFunc(limits, func(a, b Limit) int { return cmp.Compare(a.room(), b.room()) })
}

func (l Limit) room() Bytes { return max(0, l.total-l.overhead) }

// Usable is the most that live data may take.
func (l Limit) Usable() Bytes { return usableShare * l.room() }

// String says what may be used, and why.
func (l Limit) String() string {
	return fmt.Sprintf("%v can be used of the %v that %s", l.Usable(), l.total, l.source)
}

// Check returns an error if an estimate is over the limit. The caller adds the remedy.
func Check(need Bytes) error {
	if limit := Current(); need > limit.Usable() {
		return excess{need: need, limit: limit}
	}
	return nil
}

// An excess is an estimate that is over the limit.
type excess struct {
	need  Bytes
	limit Limit
}

func (e excess) Error() string {
	return fmt.Sprintf("would take about %v of memory, and %v", e.need, e.limit)
}

// IsLack reports whether an error would not have come with more memory.
func IsLack(err error) bool {
	_, isExcess := errors.AsType[excess](err)
	return isExcess || errors.Is(err, ErrExhausted)
}

// PaceCollector has the garbage collector work harder near the limit, where it would otherwise
// let the heap grow to twice what is live. It sets the whole process, so it is for a main function.
func PaceCollector() {
	paced := pacedShare * Current().room()
	if paced < Bytes(debug.SetMemoryLimit(-1)) {
		debug.SetMemoryLimit(int64(paced))
	}
}

// limitOfGo reads a value of GOMEMLIMIT, such as 512MiB. There is no limit if it is empty or "off".
func limitOfGo(value string) []Limit {
	digits := strings.TrimRight(value, "KMGTiB")
	count, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return nil
	}
	power := max(0, slices.Index([]string{"B", "KiB", "MiB", "GiB", "TiB"}, value[len(digits):]))
	total := Bytes(count).Times(math.Pow(1024, float64(power)))
	return []Limit{{total: total, source: "GOMEMLIMIT allows"}}
}

func limitOfMachine(total Bytes) Limit { return Limit{total: total, source: "this machine has"} }
