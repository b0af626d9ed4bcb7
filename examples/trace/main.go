// Command trace replays the files that it is given under two policies, or else the built-in city.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/coordination/roam"
	"github.com/ndnroam/ndnroam/replay"
)

func main() {
	ctx := context.Background()

	scenario := replay.Scenario{Assume: &replay.Assumptions{}, Duration: 20 * time.Minute}
	if files := os.Args[1:]; len(files) > 0 {
		scenario.Groups = []replay.Group{{Name: "vehicles", Trace: files}}
	}
	city, err := replay.Load(ctx, scenario)
	if err != nil {
		log.Fatal(err)
	}

	baseline, err := ndnroam.Parse("lce+lru")
	if err != nil {
		log.Fatal(err)
	}
	policies := []replay.Policy{
		{Name: "lce+lru", Build: baseline},
		{Name: "roam", Build: roam.New},
	}

	results, err := city.Run(ctx, policies, replay.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results {
		percent := 100 * result.Satisfaction()
		fmt.Printf("%s satisfies %.1f%% of %d requests\n", result.Policy, percent, result.Requests)
	}
}
