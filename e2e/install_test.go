package e2e

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

const modulePath, version = "github.com/ndnroam/ndnroam", "v0.0.1"

// writeFile writes a file, and makes its folder if need be.
func writeFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o666)
}

// repository returns a git repository of the checkout's files as they are now, tagged with the version.
func repository(t *testing.T) string {
	folder := t.TempDir()
	for file := range strings.SplitSeq(strings.TrimRight(run(t, fixture.Root(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"), "\x00"), "\x00") {
		if content, err := os.ReadFile(filepath.Join(fixture.Root(), file)); err == nil {
			fixture.Check(t, writeFile(filepath.Join(folder, file), content))
		}
	}
	for _, args := range [][]string{{"init", "-q"}, {"add", "."}, {"commit", "-qm", "test"}, {"tag", version}} {
		run(t, folder, "git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"}, args...)...)
	}
	return folder
}

// TestInstalling uses a module cache of its own, which takes the dependencies from the usual one.
func TestInstalling(t *testing.T) {
	source, proxy := repository(t), t.TempDir()
	versions := filepath.Join(proxy, modulePath, "@v")
	var archive bytes.Buffer
	fixture.Check(t, zip.CreateFromDir(&archive, module.Version{Path: modulePath, Version: version}, source))
	fixture.Check(t, errors.Join(
		writeFile(filepath.Join(versions, "list"), []byte(version+"\n")),
		writeFile(filepath.Join(versions, version+".info"), fmt.Appendf(nil, `{"Version":%q}`, version)),
		writeFile(filepath.Join(versions, version+".mod"), fixture.Must(os.ReadFile(filepath.Join(source, "go.mod")))(t)),
		writeFile(filepath.Join(versions, version+".zip"), archive.Bytes()),
	))
	usual := strings.Fields(run(t, "", "go", "env", "GOMODCACHE", "GOPROXY"))
	proxies, cache := "file://"+filepath.Join(usual[0], "cache", "download")+","+usual[1], t.TempDir()
	for way, env := range map[string][]string{
		"module zip": {"GOPROXY", "file://" + proxy + "," + proxies},
		"git URL":    {"GOPROXY", proxies, "GONOPROXY", modulePath, "GIT_CONFIG_COUNT", "1", "GIT_CONFIG_KEY_0", "url.file://" + source + ".insteadOf", "GIT_CONFIG_VALUE_0", "https://" + modulePath, "GIT_ALLOW_PROTOCOL", "file"},
	} {
		t.Run(way, func(t *testing.T) {
			user := t.TempDir()
			for pair := range slices.Chunk(append(env, "GOMODCACHE", cache, "GOBIN", user, "GOSUMDB", "off", "GOFLAGS", "-modcacherw -trimpath"), 2) {
				t.Setenv(pair[0], pair[1])
			}
			fixture.Check(t, errors.Join(os.RemoveAll(filepath.Join(cache, "github.com", "ndnroam")), os.RemoveAll(filepath.Join(cache, "cache", "download", "github.com", "ndnroam"))))
			run(t, user, "go", "install", modulePath+"/cmd/ndnroam@"+version)
			contains(t, "the command's output", run(t, user, filepath.Join(user, "ndnroam"), "run"), "ctxcap+pfifo")

			run(t, user, "go", "mod", "init", "user")
			fixture.Check(t, writeFile(filepath.Join(user, "main.go"), fixture.Must(os.ReadFile(filepath.Join(source, "examples", "trace", "main.go")))(t)))
			run(t, user, "go", "get", modulePath+"@"+version, modulePath+"/replay@"+version)
			contains(t, "the program's output", run(t, user, "go", "run", "."), "roam satisfies")
		})
	}
}

func TestPolicyPackagesBuildElsewhere(t *testing.T) {
	for _, target := range [][2]string{{"linux", "arm64"}, {"linux", "mipsle"}, {"windows", "amd64"}, {"darwin", "arm64"}} {
		run(t, fixture.Root(), "env", "CGO_ENABLED=0", "GOOS="+target[0], "GOARCH="+target[1],
			"go", "build", ".", "./ndncache/...", "./ndnlp", "./admission", "./replacement", "./estimators", "./coordination/...")
	}
}
