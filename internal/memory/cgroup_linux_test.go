package memory

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func limitsIn(files map[string]string) string {
	root := fstest.MapFS{}
	for name, content := range files {
		root[name] = &fstest.MapFile{Data: []byte(content)}
	}
	var totals []float64
	for _, limit := range cgroupLimits(root) {
		totals = append(totals, float64(limit.total))
	}
	return fmt.Sprint(totals)
}

func TestCgroupLimits(t *testing.T) {
	fixture.Equal(t, "version 2, with the limit on a group above, as Slurm sets it", limitsIn(map[string]string{
		"proc/self/cgroup":                   "0::/job/step\n",
		"proc/self/mountinfo":                "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n",
		"sys/fs/cgroup/job/memory.max":       "4000\n",
		"sys/fs/cgroup/job/step/memory.max":  "max\n",
		"sys/fs/cgroup/other/job/memory.max": "1\n",
	}), "[4000]")

	fixture.Equal(t, "version 2, in a container's namespace", limitsIn(map[string]string{
		"proc/self/cgroup":         "0::/\n",
		"proc/self/mountinfo":      "30 23 0:26 / /sys/fs/cgroup ro - cgroup2 cgroup rw\n",
		"sys/fs/cgroup/memory.max": "5000\n",
	}), "[5000]")

	fixture.Equal(t, "version 1, with only the container's own group mounted", limitsIn(map[string]string{
		"proc/self/cgroup": "5:cpu:/elsewhere\n4:blkio,memory:/docker/abc\n0::/\n",
		"proc/self/mountinfo": "33 32 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n" +
			"36 32 0:33 /docker/abc /sys/fs/cgroup/memory rw - cgroup cgroup rw,blkio,memory\n",
		"sys/fs/cgroup/cpu/memory.limit_in_bytes":    "1\n",
		"sys/fs/cgroup/memory/memory.limit_in_bytes": "6000\n",
	}), "[6000]")

	fixture.Equal(t, "no cgroups", limitsIn(nil), "[]")
}
