package ndncache_test

import (
	"fmt"
	"maps"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
)

func TestTags(t *testing.T) {
	var tags ndncache.Tags
	for _, tag := range []ndncache.Tag{0, 84, 900, 905, 960, 904 + 1024} {
		fixture.Equal(t, fmt.Sprint("setting ", tag), tags.Set(tag, 1), false)
	}

	tags.Set(956, 1<<40)
	tags.Set(904, 7)
	tags.Set(904, 300)
	// Each has three bytes of type, one of length, and a value of 1, 2, 4 or 8.
	fixture.Equal(t, "size", tags.WireSize(), 12+6)

	tags.Delete(956)
	fixture.Equal(t, "left", fmt.Sprint(maps.Collect(tags.All())), "map[904:300]")
}
