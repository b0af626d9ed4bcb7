package slots_test

import (
	"math/rand/v2"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/slots"
)

func TestSparseIsAPlainArrayAtEveryFullness(t *testing.T) {
	const length = 500
	random := rand.New(rand.NewPCG(1, 2))
	sparse := slots.NewSparse[int](length)
	var plain [length]int

	for writes := 1; writes <= length; writes++ {
		written := random.Uint32N(length)
		*sparse.At(written) += writes
		plain[written] += writes

		for place, want := range plain {
			got := 0
			if value := sparse.Peek(uint32(place)); value != nil {
				got = *value
			}
			fixture.Equal(t, "a value", got, want)
		}
		sum := 0
		for value := range sparse.Values() {
			sum += *value
		}
		fixture.Equal(t, "the sum of the values", sum, writes*(writes+1)/2)
	}
}
