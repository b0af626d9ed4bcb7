package ndncache_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestTableDropsTheKeyPutLongestAgo(t *testing.T) {
	table := ndncache.NewTable[string, int](2)
	*table.Put("a")++
	*table.Put("b")++
	*table.Put("a")++
	table.Get("b")
	*table.Put("c")++

	var rows []string
	for key, value := range table.All() {
		rows = append(rows, fmt.Sprint(key, *value))
	}
	fixture.Equal(t, "rows", strings.Join(rows, " "), "a2 c1")
}
