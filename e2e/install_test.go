package e2e

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

const (
	modulePath = "github.com/ndnroam/ndnroam"
	version    = "v0.0.1"
)

// repository returns a git repository of the checkout's files as they are now, tagged with the version.
func repository(t *testing.T) string {
	folder := t.TempDir()
	listing := run(t, fixture.Root(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
	for file := range strings.SplitSeq(strings.TrimRight(listing, "\x00"), "\x00") {
		content, err := os.ReadFile(filepath.Join(fixture.Root(), file))
		if err != nil {
			continue // git also lists what has been deleted
		}
		writeFile(t, filepath.Join(folder, file), string(content))
	}

	git := func(args ...string) {
		config := []string{"-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"}
		run(t, folder, "git", append(config, args...)...)
	}
	git("init", "-q")
	git("add", ".")
	git("commit", "-qm", "test")
	git("tag", version)
	return folder
}

// moduleProxy returns a folder that serves the source as a module proxy does.
func moduleProxy(t *testing.T, source string) string {
	var archive bytes.Buffer
	fixture.Check(t, zip.CreateFromDir(&archive, module.Version{Path: modulePath, Version: version}, source))

	proxy := t.TempDir()
	versions := filepath.Join(proxy, modulePath, "@v")
	writeFile(t, filepath.Join(versions, "list"), version+"\n")
	writeFile(t, filepath.Join(versions, version+".info"), fmt.Sprintf(`{"Version":%q}`, version))
	writeFile(t, filepath.Join(versions, version+".mod"), readFile(t, filepath.Join(source, "go.mod")))
	writeFile(t, filepath.Join(versions, version+".zip"), archive.String())
	return proxy
}

// usualProxies is a GOPROXY of the usual module cache, and then of the usual proxies.
func usualProxies(t *testing.T) string {
	values := strings.Fields(run(t, "", "go", "env", "GOMODCACHE", "GOPROXY"))
	cache, proxies := values[0], values[1]
	return "file://" + filepath.Join(cache, "cache", "download") + "," + proxies
}

// TestInstalling uses a module cache of its own, which takes the dependencies from the usual one.
func TestInstalling(t *testing.T) {
	source := repository(t)
	proxies := usualProxies(t)
	cache := t.TempDir()
	environmentByWay := map[string]map[string]string{
		"module zip": {
			"GOPROXY": "file://" + moduleProxy(t, source) + "," + proxies,
		},
		"git URL": {
			"GOPROXY":            proxies,
			"GONOPROXY":          modulePath,
			"GIT_CONFIG_COUNT":   "1",
			"GIT_CONFIG_KEY_0":   "url.file://" + source + ".insteadOf",
			"GIT_CONFIG_VALUE_0": "https://" + modulePath,
			"GIT_ALLOW_PROTOCOL": "file",
		},
	}

	for way, environment := range environmentByWay {
		t.Run(way, func(t *testing.T) {
			user := t.TempDir()
			for name, value := range environment {
				t.Setenv(name, value)
			}
			t.Setenv("GOMODCACHE", cache)
			t.Setenv("GOBIN", user)
			t.Setenv("GOSUMDB", "off")
			t.Setenv("GOFLAGS", "-modcacherw -trimpath")

			forgetOurModule(t, cache)
			installTheCommand(t, user)
			importTheModule(t, user, source)
		})
	}
}

// forgetOurModule makes each way fetch it anew.
func forgetOurModule(t *testing.T, cache string) {
	fixture.Check(t, os.RemoveAll(filepath.Join(cache, "github.com", "ndnroam")))
	fixture.Check(t, os.RemoveAll(filepath.Join(cache, "cache", "download", "github.com", "ndnroam")))
}

func installTheCommand(t *testing.T, user string) {
	run(t, user, "go", "install", modulePath+"/cmd/ndnroam@"+version)
	output := run(t, user, filepath.Join(user, "ndnroam"), "run")
	contains(t, "the command's output", output, "ctxcap+pfifo")
}

func importTheModule(t *testing.T, user, source string) {
	example := readFile(t, filepath.Join(source, "examples", "trace", "main.go"))
	run(t, user, "go", "mod", "init", "user")
	writeFile(t, filepath.Join(user, "main.go"), example)
	run(t, user, "go", "get", modulePath+"@"+version, modulePath+"/replay@"+version)
	contains(t, "the program's output", run(t, user, "go", "run", "."), "roam satisfies")
}

func TestPolicyPackagesBuildElsewhere(t *testing.T) {
	targets := []struct{ os, arch string }{
		{os: "linux", arch: "arm64"},
		{os: "linux", arch: "mipsle"},
		{os: "windows", arch: "amd64"},
		{os: "darwin", arch: "arm64"},
	}
	for _, target := range targets {
		run(t, fixture.Root(), "env", "CGO_ENABLED=0", "GOOS="+target.os, "GOARCH="+target.arch, "go", "build",
			".", "./ndncache/...", "./ndnlp", "./admission", "./replacement", "./estimators", "./coordination/...")
	}
}
