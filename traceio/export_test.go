package traceio

import (
	"slices"
	"testing"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
)

// AddFormats adds rows to the table of formats for the length of a test, which must not be parallel.
func AddFormats(t *testing.T, rows ...*format.Format) {
	before := formats
	formats = slices.Concat(formats, rows)
	t.Cleanup(func() { formats = before })
}
