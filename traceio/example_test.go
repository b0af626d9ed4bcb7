package traceio_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/ndnroam/ndnroam/traceio"
)

func ExampleRead() {
	const file = `vehicle;time;latitude;longitude
bus 7;2024-03-18 09:00:00;41,1500;-8,6100
bus 7;2024-03-18 09:00:30;48,8566;2,3522
bus 7;2024-03-18 09:01:00;41,1545;-8,6100
`
	options := traceio.Options{Stdin: strings.NewReader(file), Timezone: "Europe/Lisbon"}
	trace, _ := traceio.Read(context.Background(), []string{"-"}, options)
	bus := trace.Tracks[0]
	fmt.Printf("%s drove %.0f m from %s; dropped %v\n", bus.ID, bus.Length(), trace.TimeOf(trace.Start), trace.Dropped)
	// Output: bus 7 drove 500 m from 2024-03-18 09:00:00 WET; dropped map[too_fast:1]
}
