package version

import (
	"io"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// versionOf is that of a program with these bytes, which is a release but for a change.
func versionOf(program string, change func(*debug.BuildInfo)) string {
	info := &debug.BuildInfo{
		GoVersion: "go1.26.0",
		Path:      module + "/cmd/ndnroam",
		Main:      debug.Module{Path: module, Version: "v0.2.0"},
		Deps:      []*debug.Module{{Path: "example.org/dep", Version: "v1.0.0"}},
		Settings:  []debug.BuildSetting{{Key: "GOARCH", Value: "amd64"}},
	}
	change(info)
	return of(info, func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(program)), nil })
}

func TestBuildsThatMayDifferAreToldApart(t *testing.T) {
	unchanged := func(*debug.BuildInfo) {}
	released := versionOf("here", unchanged)
	fixture.Equal(t, "a release that is installed elsewhere", versionOf("there", unchanged), released)

	for name, c := range map[string]struct {
		change  func(*debug.BuildInfo)
		release string
		// byBytes is set where only the program itself says what is in it.
		byBytes bool
	}{
		"another processor": {change: func(b *debug.BuildInfo) { b.Settings[0].Value = "arm64" }, release: "v0.2.0"},
		"another library":   {change: func(b *debug.BuildInfo) { b.Deps[0].Version = "v1.1.0" }, release: "v0.2.0"},
		"edits":             {change: func(b *debug.BuildInfo) { b.Main.Version += "+dirty" }, release: "v0.2.0+dirty", byBytes: true},
		"no repository":     {change: func(b *debug.BuildInfo) { b.Main.Version = "(devel)" }, release: "devel", byBytes: true},
		"a replaced library": {
			change:  func(b *debug.BuildInfo) { b.Deps[0].Replace = &debug.Module{Path: "../dep"} },
			release: "v0.2.0",
			byBytes: true,
		},
		"a user's own policies": {
			change: func(b *debug.BuildInfo) {
				b.Deps = append(b.Deps, new(b.Main))
				b.Main = debug.Module{Path: "example.org/mine", Version: "(devel)"}
			},
			release: "v0.2.0",
			byBytes: true,
		},
	} {
		got := versionOf("here", c.change)
		fixture.Equal(t, "the release with "+name, strings.Fields(got)[0], c.release)
		fixture.Equal(t, "told from the release with "+name, got != released, true)
		fixture.Equal(t, "told by its bytes with "+name, got != versionOf("there", c.change), c.byBytes)
	}
}
