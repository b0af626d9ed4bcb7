package studies

import (
	"strconv"

	"github.com/ndnroam/ndnroam/internal/stats"
)

// A unit says how a figure is written.
type unit struct {
	suffix   string
	decimals int
}

var (
	percent = unit{suffix: "%", decimals: 1}
	points  = unit{suffix: " points", decimals: 2}
	seconds = unit{suffix: " s", decimals: 3}
	hops    = unit{suffix: " hops", decimals: 2}
	times   = unit{suffix: " times", decimals: 2}
	plain   = unit{decimals: 3}
)

func (u unit) withDecimals(decimals int) unit {
	u.decimals = decimals
	return u
}

// of writes a bound, or a paper's figure.
func (u unit) of(x float64) string {
	const significantDigits = 4
	return strconv.FormatFloat(x, 'g', significantDigits, 64) + u.suffix
}

// text writes what was measured.
func (u unit) text(interval stats.Interval) string {
	if interval.Count == 0 {
		return "not run"
	}
	return interval.Text(u.decimals) + u.suffix
}
