package workload_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/replay/internal/workload"
)

func TestRequestsFollowZipfMandelbrot(t *testing.T) {
	const count, draws = 50, 400_000
	d := workload.Demand{Consumers: []int32{0}, Class: workload.Class{Count: count}, Popularity: workload.NewPopularity(count, 0.7, 0.7), Rate: 4}
	source, ranking := d.Sources(nil, 1, 0)[0], d.Class.Ranking(1)
	var asked [count]float64
	var last workload.Request
	for range draws {
		last = source.Next(0)
		asked[last.Content]++
	}
	fixture.Near(t, "requests a second", draws/last.At.Seconds(), 4, 0.03)
	sum := 0.0
	for r := 1.0; r <= count; r++ {
		sum += math.Pow(r+0.7, -0.7)
	}
	for rank, content := range ranking {
		want := draws * math.Pow(float64(rank)+1.7, -0.7) / sum
		fixture.Near(t, fmt.Sprint("requests for rank ", rank+1), asked[content], want, 4*math.Sqrt(want))
	}
}

func TestDriftBringsTheBottomToTheTop(t *testing.T) {
	d := workload.Demand{Consumers: []int32{0}, Class: workload.Class{Count: 20}, Popularity: workload.NewPopularity(20, 20, 0), Rate: 1, Periodic: true, Drift: time.Minute}
	source, ranking := d.Sources(nil, 1, 0)[0], d.Class.Ranking(1)
	fixture.Equal(t, "favourite at first", source.Next(0).Content, ranking[0])
	fixture.Equal(t, "favourite a minute later", source.Next(61e9).Content, ranking[18])
}
