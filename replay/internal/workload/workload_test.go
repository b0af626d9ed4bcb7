package workload

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// oneConsumer returns a stream of requests for count contents, and the contents from the most popular down.
func oneConsumer(t *testing.T, count int, law Law) (source Source, ranking []int32) {
	const seed = 1
	catalogue := new(Catalogue)
	class := catalogue.AddClass(ClassSettings{Count: count, ProducerSets: [][]int32{{1}}})
	pattern := fixture.Must(NewPattern(&Plan{Consumers: []int32{0}, Class: class, Law: law}))(t)
	return pattern.Sources(Run{Seed: seed})[0], class.ranking(seed)
}

func TestRequestsFollowZipfMandelbrot(t *testing.T) {
	const count, draws = 50, 400_000
	source, ranking := oneConsumer(t, count, Law{PerSecond: 4, Zipf: 0.7, Shift: 0.7})
	var asked [count]float64
	var last Request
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
	source, ranking := oneConsumer(t, 20, Law{PerSecond: 1, Periodic: true, Zipf: 20, Drift: time.Minute})
	fixture.Equal(t, "favourite at first", source.Next(0).Content, ranking[0])
	fixture.Equal(t, "favourite a minute later", source.Next(61e9).Content, ranking[18])
}

func TestOthersOnlyKeepsZipfAmongTheRest(t *testing.T) {
	const count, draws = 4, 100_000
	for _, zipf := range []float64{0.8, 20} {
		catalogue := new(Catalogue)
		class := catalogue.AddClass(ClassSettings{Count: count, ProducerSets: [][]int32{{0}, {1}, {2}, {3}}})
		ranking := class.ranking(1)
		plan := &Plan{
			Consumers: []int32{ranking[0]}, // which produces the most popular
			Class:     class,
			Law:       Law{PerSecond: 1, Zipf: zipf, OthersOnly: true},
		}
		source := fixture.Must(NewPattern(plan))(t).Sources(Run{Seed: 1})[0]
		var shares [count]float64
		for range draws {
			shares[source.Next(0).Content] += 1.0 / draws
		}

		fixture.Equal(t, "its own", shares[ranking[0]], 0)
		rest := math.Pow(2, -zipf) + math.Pow(3, -zipf) + math.Pow(4, -zipf)
		fixture.Near(t, "the next in rank", shares[ranking[1]], math.Pow(2, -zipf)/rest, 0.006)
	}
}
