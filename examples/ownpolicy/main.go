// Command ownpolicy is the ndnroam command with one more policy. Try:
//
//	go run ./examples/ownpolicy run --policy lce+lru --policy far --policy far:hops=3
package main

import (
	"strconv"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/cli"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// far admits only Data that has come some way, since that is the dearest to fetch again.
type far struct{ hops uint8 }

func (f far) Admit(_ ndncache.Time, arrival *ndncache.Arrival, victim *ndncache.Entry) bool {
	hasRoom := victim == nil
	return hasRoom || arrival.Data.Hops >= f.hops
}

// newFar reads the settings of a SPEC, and returns what builds the policy of each node.
func newFar(settings map[string]string) (ndncache.Builder, error) {
	hops, err := strconv.ParseUint(settings["hops"], 10, 8)
	if err != nil {
		return nil, err
	}
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: far{hops: uint8(hops)}, Evictor: replacement.LRU()}, nil
	}
	return build, nil
}

func main() {
	hops := ndnroam.Setting{
		Name:    "hops",
		Default: "2",
		Help:    "the least way come",
		Try:     []string{"1", "2", "3"},
	}
	info := ndnroam.Info{
		Name:     "far",
		Summary:  "admits what has come from far away",
		Source:   "an example",
		Settings: []ndnroam.Setting{hops},
	}
	cli.Main(cli.Policy{Info: info, New: newFar})
}
