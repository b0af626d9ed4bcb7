package estimators_test

import (
	"fmt"

	"github.com/ndnroam/ndnroam/estimators"
	"github.com/ndnroam/ndnroam/ndncache"
)

// A count stops at 15, and in a store of three it is halved at the 30th request.
func ExampleFrequency() {
	sketch := estimators.Frequency(ndncache.Node{Capacity: 3})
	name := ndncache.MustParseName("/news")

	for asked := 1; asked <= 30; asked++ {
		sketch.Observe(ndncache.Event{Kind: ndncache.Miss, Name: name})
		if asked%10 == 0 {
			fmt.Println(asked, sketch.Estimate(0, name))
		}
	}
	// Output:
	// 10 10
	// 20 15
	// 30 7
}

// Four contents, each asked for once a second, share a store of two.
func ExampleNewChe() {
	rates := []float64{1, 1, 1, 1}
	const slots = 2

	che := estimators.NewChe(rates, slots)
	fmt.Printf("%.2f s, hit ratio %.2f\n", che.Seconds, che.HitRatio(rates[0]))
	// Output: 0.69 s, hit ratio 0.50
}
