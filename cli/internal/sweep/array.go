package sweep

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// arrayOf writes tasks, which are in order, as sbatch's --array takes them: "0-9,12".
// Slurm refuses a long list, so if need be it takes in the finished tasks between, which then find nothing to do.
func arrayOf(tasks []int) string {
	const longest = 1000
	array := rangesOf(tasks, 1)
	for widestStep := 2; len(array) > longest; widestStep *= 2 {
		array = rangesOf(tasks, widestStep)
	}
	return array
}

// rangesOf puts tasks that are no more than a step apart in one range.
func rangesOf(tasks []int, widestStep int) string {
	var ranges []string
	first := tasks[0]
	for i, task := range tasks {
		goesOn := i+1 < len(tasks) && tasks[i+1]-task <= widestStep
		if goesOn {
			continue
		}
		if task == first {
			ranges = append(ranges, strconv.Itoa(task))
		} else {
			ranges = append(ranges, fmt.Sprintf("%d-%d", first, task))
		}
		if i+1 < len(tasks) {
			first = tasks[i+1]
		}
	}
	return strings.Join(ranges, ",")
}

// remedyFor returns what to add to sbatch's refusal of an array of so many tasks, which may be nothing.
func remedyFor(ctx context.Context, complaint string, tasks int) string {
	ofTooManyTasks := regexp.MustCompile(`(?i)job array|MaxSubmit|submit limit`)
	if !ofTooManyTasks.MatchString(complaint) {
		return ""
	}
	config, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output() // without it, the advice is vaguer
	arrayLimitInConfig := regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	if found := arrayLimitInConfig.FindSubmatch(config); found != nil {
		if limit, _ := strconv.Atoi(string(found[1])); 0 < limit && limit < tasks {
			return fmt.Sprintf("; the cluster's MaxArraySize is %d, so give --tasks %d or fewer", limit, limit)
		}
	}
	return fmt.Sprintf("; %d tasks may be over the cluster's MaxArraySize or your limit of jobs, so give fewer with --tasks", tasks)
}
