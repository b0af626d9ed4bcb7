package walk_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestProgressRunsOverAllTheFiles(t *testing.T) {
	const mebibyte = 1 << 20
	padded := tracetest.TidyTable + strings.Repeat("\n", 2*mebibyte-len(tracetest.TidyTable))
	folder := tracetest.Folder(t, map[string]string{"a.csv": padded, "b.csv": padded})

	var shares []string
	record := func(share float64) { shares = append(shares, fmt.Sprintf("%.2f", share)) }
	tracetest.ReadPath(t, folder, traceio.Options{Progress: record})
	fixture.Equal(t, "shares", strings.Join(shares, " "), "0.25 0.50 0.75 1.00")
}
