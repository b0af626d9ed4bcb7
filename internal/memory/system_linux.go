package memory

import (
	"io/fs"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

func systemLimits() []Limit {
	root := os.DirFS("/")
	limits := append(cgroupLimits(root), resourceLimits(root)...)

	var info syscall.Sysinfo_t
	if err := syscall.Sysinfo(&info); err == nil {
		limits = append(limits, limitOfMachine(Bytes(info.Totalram)*Bytes(info.Unit)))
	}
	return limits
}

// A resource is one of the limits that ulimit sets. Both count what is mapped, whether or not it is touched.
type resource struct {
	number int
	source string
	// counter is the line of /proc/self/status that it limits.
	counter string
	// perThread is what a thread of the C library adds to that.
	perThread Bytes
}

const (
	threadStack = 8 << 20
	mallocArena = 64 << 20
)

var resources = []resource{
	{number: syscall.RLIMIT_AS, source: "ulimit -v allows", counter: "VmSize", perThread: threadStack + mallocArena},
	{number: syscall.RLIMIT_DATA, source: "ulimit -d allows", counter: "VmData", perThread: threadStack},
}

// resourceLimits allow for what is mapped beside the heap. Go's runtime alone reserves 1.2 GB of address space.
func resourceLimits(root fs.FS) []Limit {
	const kibibyte = 1024
	status := readText(root, "/proc/self/status")
	mappedByGo := readMetric("/memory/classes/total:bytes")

	var limits []Limit
	for _, r := range resources {
		var rlimit syscall.Rlimit
		if err := syscall.Getrlimit(r.number, &rlimit); err != nil {
			continue
		}
		total := Bytes(rlimit.Cur)
		mapped := max(0, Bytes(kibibyte).Times(statusFigure(status, r.counter))-mappedByGo)
		// The C library does without an arena that it cannot map, so threads are never given all that is left.
		forThreads := min(r.perThread.Times(threadsToCome(status)), (total-mapped)/2)
		limits = append(limits, Limit{total: total, overhead: mapped + forThreads, source: r.source})
	}
	return limits
}

// threadsToCome is about how many more threads the C library will be asked for.
func threadsToCome(status string) float64 {
	const besideCores = 7 // for signals, timers and system calls
	if !usesCgo {
		return 0
	}
	return max(0, float64(runtime.GOMAXPROCS(0)+besideCores)-statusFigure(status, "Threads"))
}

// statusFigure reads a line such as "VmSize:  1227208 kB". It returns 0 if there is none.
func statusFigure(status, name string) float64 {
	_, rest, _ := strings.Cut(status, "\n"+name+":")
	for word := range strings.FieldsSeq(rest) {
		figure, _ := strconv.ParseFloat(word, 64)
		return figure
	}
	return 0
}
