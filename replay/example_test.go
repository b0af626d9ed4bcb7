package replay_test

import (
	"context"
	"fmt"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/replay"
)

func Example() {
	ctx := context.Background()
	city, _ := replay.Load(ctx, replay.Scenario{Assume: &replay.Assumptions{}, Duration: 10 * time.Minute})

	none, _ := ndnroam.Parse("none+lru")
	ctxcap, _ := ndnroam.Parse("ctxcap+pfifo")
	policies := []replay.Policy{{Name: "none", Build: none}, {Name: "ctxcap", Build: ctxcap}}
	results, _ := city.Run(ctx, policies, replay.RunOptions{})

	without, with := results[0], results[1]
	fmt.Println(city.Summary().Name)
	fmt.Println("the same requests:", with.Requests == without.Requests)
	fmt.Println("caching satisfies more:", with.Satisfied > without.Satisfied)
	// Output:
	// synthetic city
	// the same requests: true
	// caching satisfies more: true
}
