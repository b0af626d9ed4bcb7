// Package version names the build that is running, so that results from builds that may differ can be told apart.
package version

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// What results have in place of a version.
const (
	// Unrecorded is for those of the first release.
	Unrecorded = "unrecorded"
	// Mixed is for a sweep whose runs are of several builds.
	Mixed = "mixed"
)

const module = "github.com/ndnroam/ndnroam"

// String returns the release and a digest of the build, as in "v0.2.0 build 5d1e0c7a9b32".
func String() string { return own() }

var own = sync.OnceValue(func() string {
	info, isKnown := debug.ReadBuildInfo()
	if !isKnown {
		info = new(debug.BuildInfo)
	}
	return of(info, openProgram)
})

// of goes by the sources if their versions say exactly what they are, so that one release is the same
// wherever it is installed. Edits and the user's own code have no version, so it then goes by the program's bytes.
func of(info *debug.BuildInfo, open func() (io.ReadCloser, error)) string {
	digest := xxhash.New()
	fmt.Fprintf(digest, "%q", recipe(info))
	if !isExact(info) {
		addProgram(digest, open)
	}
	const shownBits = 48
	return fmt.Sprintf("%s build %012x", release(info), digest.Sum64()>>(64-shownBits))
}

func modulesOf(info *debug.BuildInfo) []*debug.Module {
	return append([]*debug.Module{&info.Main}, info.Deps...)
}

func release(info *debug.BuildInfo) string {
	for _, m := range modulesOf(info) {
		if m.Path == module && m.Replace == nil && hasVersion(m) {
			return m.Version
		}
	}
	return "devel"
}

func hasVersion(m *debug.Module) bool { return strings.HasPrefix(m.Version, "v") }

func isExact(info *debug.BuildInfo) bool {
	mayBeEdited := func(m *debug.Module) bool {
		return !hasVersion(m) || m.Replace != nil || strings.HasSuffix(m.Version, "+dirty")
	}
	return !slices.ContainsFunc(modulesOf(info), mayBeEdited)
}

// recipe lists all that results may depend on. The processor is part of it, since some fuse
// a multiplication and an addition, which rounds differently.
func recipe(info *debug.BuildInfo) []string {
	parts := []string{info.Path, info.GoVersion}
	for _, m := range modulesOf(info) {
		parts = append(parts, m.Path, m.Version)
	}
	for _, s := range info.Settings {
		isOfTarget := strings.HasPrefix(s.Key, "GO") // GOARCH, GOAMD64 and the like
		if isOfTarget || slices.Contains([]string{"-tags", "-gcflags", "-ldflags"}, s.Key) {
			parts = append(parts, s.Key, s.Value)
		}
	}
	return parts
}

// addProgram adds nothing of a program that may be run and not read, which leaves the recipe to go by.
func addProgram(digest io.Writer, open func() (io.ReadCloser, error)) {
	program, err := open()
	if err != nil {
		return
	}
	defer program.Close()
	_, _ = io.Copy(digest, program)
}

func openProgram() (io.ReadCloser, error) {
	// On Linux this is the running program, even if it has been built anew since it started.
	if program, err := os.Open("/proc/self/exe"); err == nil {
		return program, nil
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}
