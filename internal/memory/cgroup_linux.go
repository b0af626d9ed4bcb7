package memory

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A hierarchy is one version of Linux's control groups.
type hierarchy struct {
	filesystem string
	// controller is what the hierarchy lists. That of version 2 lists none.
	controller string
	limitFile  string
}

var hierarchies = []hierarchy{
	{filesystem: "cgroup", controller: "memory", limitFile: "memory.limit_in_bytes"},
	{filesystem: "cgroup2", controller: "", limitFile: "memory.max"},
}

// cgroupLimits returns the limits of the process's control groups, and of those above them.
func cgroupLimits(root fs.FS) []Limit {
	var limits []Limit
	for _, h := range hierarchies {
		for _, folder := range h.folders(root) {
			value := strings.TrimSpace(readText(root, path.Join(folder, h.limitFile)))
			// A group with no limit has "max", or no such file.
			if total, err := strconv.ParseUint(value, 10, 64); err == nil {
				limits = append(limits, Limit{total: Bytes(total), source: "the cgroup allows"})
			}
		}
	}
	return limits
}

// folders returns that of the process's group and those above it, as far as they are mounted.
func (h hierarchy) folders(root fs.FS) []string {
	group, isMember := h.ownGroup(root)
	if !isMember {
		return nil
	}
	var folders []string
	for line := range strings.Lines(readText(root, "/proc/self/mountinfo")) {
		top, mountPoint, isOurs := h.readMount(line)
		below, holdsGroup := strings.CutPrefix(group+"/", strings.TrimSuffix(top, "/")+"/")
		if !isOurs || !holdsGroup {
			continue
		}
		folder := mountPoint
		folders = append(folders, folder)
		for name := range strings.FieldsFuncSeq(below, func(r rune) bool { return r == '/' }) {
			folder = path.Join(folder, name)
			folders = append(folders, folder)
		}
	}
	return folders
}

// ownGroup reads lines such as "4:cpu,memory:/jobs/7".
func (h hierarchy) ownGroup(root fs.FS) (group string, found bool) {
	for line := range strings.Lines(readText(root, "/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) == 3 && slices.Contains(strings.Split(fields[1], ","), h.controller) {
			return fields[2], true
		}
	}
	return "", false
}

// readMount reads a line such as "36 32 0:33 /top /mount/point rw - cgroup cgroup rw,memory".
func (h hierarchy) readMount(line string) (top, mountPoint string, isOurs bool) {
	before, after, _ := strings.Cut(line, " - ")
	place := strings.Fields(before)
	kind := strings.Fields(after)
	if len(place) < 5 || len(kind) < 3 || kind[0] != h.filesystem {
		return "", "", false
	}
	hasController := h.controller == "" || slices.Contains(strings.Split(kind[2], ","), h.controller)
	return place[3], place[4], hasController
}

// readText returns nothing for a file that cannot be read, which then sets no limit.
func readText(root fs.FS, name string) string {
	content, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
	return string(content)
}
