package sweep

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestAnArrayIsWrittenAsRanges(t *testing.T) {
	fixture.Equal(t, "one task", arrayOf([]int{4}), "4")
	fixture.Equal(t, "some tasks", arrayOf([]int{0, 1, 2, 5, 7, 8}), "0-2,5,7-8")
}

func TestAScatteredArrayStaysShortAndLosesNoTask(t *testing.T) {
	var tasks []int
	for root := range 600 {
		tasks = append(tasks, root*root)
	}
	array := arrayOf(tasks)
	fixture.Equal(t, "short enough", len(array) <= 1000, true)

	for part := range strings.SplitSeq(array, ",") {
		var first, last int
		_, _ = fmt.Sscanf(part, "%d-%d", &first, &last) // a lone task has no last
		for len(tasks) > 0 && first <= tasks[0] && tasks[0] <= max(first, last) {
			tasks = tasks[1:]
		}
	}
	fixture.Equal(t, "tasks left out", len(tasks), 0)
}
