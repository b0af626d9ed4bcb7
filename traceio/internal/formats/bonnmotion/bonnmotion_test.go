package bonnmotion_test

import (
	"fmt"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/traceio"
	"github.com/ndnroam/ndnroam/traceio/internal/tracetest"
)

func TestTablesOfNumbersAreNotTakenForWaypoints(t *testing.T) {
	rows := func(count int, form func(i int) string) (content string) {
		for i := range count {
			content += form(i) + "\n"
		}
		return content
	}
	for name, content := range map[string]string{
		"one vehicle":   rows(9, func(i int) string { return fmt.Sprintf("1 %d 45.5 7.5 30 90", i) }),
		"vehicle 0":     rows(30, func(i int) string { return fmt.Sprintf("0 %d 500 700 30 90", i) }),
		"pairs":         rows(9, func(i int) string { return fmt.Sprintf("20 1 %d", i+2) }),
		"a late change": rows(300, func(i int) string { return fmt.Sprintf("%d %d %d", i/250, i*7%100, i*13%100) }),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := tracetest.TryRead(t, content, traceio.Options{})
			fixture.Fails(t, err, "--format")
			tracetest.Read(t, content, traceio.Options{Format: "bonnmotion"})
		})
	}
}

func TestOnlyFewerNodesThanStatedAreASignOfACut(t *testing.T) {
	for stated, want := range map[int]int{1: 0, 2: 0, 3: 1} {
		folder := tracetest.Folder(t, map[string]string{
			"a.movements": "0 0 0 9 5 5\n0 7 7 9 1 1",
			"a.params":    fmt.Sprintf("nn=%d\n", stated),
		})
		trace := tracetest.ReadPath(t, folder, traceio.Options{})
		fixture.Equal(t, fmt.Sprint("notes with nn=", stated), len(trace.Notes), want)
	}
}
