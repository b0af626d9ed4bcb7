package sweep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/version"
	"github.com/ndnroam/ndnroam/internal/text"
)

// Builds counts runs by the version that made them.
type Builds map[string]int

func (r *record) build() string { return cmp.Or(r.Version, version.Unrecorded) }

// version is what results of these runs record.
func (b Builds) version() string {
	if len(b) > 1 {
		return version.Mixed
	}
	return slices.Collect(maps.Keys(b))[0]
}

func (b Builds) String() string {
	var parts []string
	for _, build := range slices.Sorted(maps.Keys(b)) {
		name := build
		if build == version.Unrecorded {
			name = "a release that recorded no version"
		}
		parts = append(parts, fmt.Sprintf("%s by %.80s", text.Count(b[build]), name))
	}
	return strings.Join(parts, ", ")
}

// A Stock is what a folder has of a shard's runs.
type Stock struct {
	Done, Missing int
	// Foreign counts those that were done by other builds than this one.
	Foreign Builds
}

// Stock looks at the runs of a shard.
func (f *Folder) Stock(ctx context.Context, shard Shard) (Stock, error) {
	stock := Stock{Foreign: Builds{}}
	own := version.String()
	for index := range shard.indexesBelow(f.Runs()) {
		if err := ctx.Err(); err != nil {
			return Stock{}, err
		}
		r, found := f.read(index)
		if !found {
			stock.Missing++
			continue
		}
		stock.Done++
		if r.build() != own {
			stock.Foreign[r.build()]++
		}
	}
	return stock, nil
}
