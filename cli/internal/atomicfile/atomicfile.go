// Package atomicfile writes files that are there whole or not at all, even if the process is killed.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/terminal"
)

// Write writes a file, and makes its folder if need be.
func Write(path string, content []byte) error { return Stream(path, writing(content)) }

// Create is Write for a file that must not be there yet, or the error is [fs.ErrExist].
// Of several processes that try at once, one succeeds, even on a shared file system without locks.
func Create(path string, content []byte) error {
	return viaPartial(path, writing(content), func(partial, path string) error {
		if os.Link(partial, path) == nil {
			return nil
		}
		if _, err := os.Lstat(path); err == nil {
			return fs.ErrExist
		}
		return os.Rename(partial, path) // the file system has no hard links
	})
}

func writing(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

// Stream is Write for what write writes.
func Stream(path string, write func(io.Writer) error) error {
	target := followLink(path)
	if isSpecial(target) {
		return writeThrough(path, write)
	}
	return viaPartial(target, write, os.Rename)
}

// isSpecial reports whether something other than a plain file has the path.
func isSpecial(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && !info.Mode().IsRegular()
}

// followLink returns the file that a link leads to, so that the link stays and the file is replaced whole.
// Links such as /dev/stdout stand for what is open already, and are not followed.
func followLink(path string) string {
	info, err := os.Lstat(path)
	isLink := err == nil && info.Mode()&fs.ModeSymlink != 0
	isOpenAlready := strings.HasPrefix(path, "/dev/") || strings.HasPrefix(path, "/proc/")
	if !isLink || isOpenAlready {
		return path
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return target
}

// writeThrough is for a device or a pipe, which must not be replaced.
func writeThrough(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return Failure(path, err)
	}
	out := &watched{Writer: terminal.Guard(file)}
	errWrite := write(out)
	errClose := file.Close()
	return cmp.Or(Failure(path, out.err), errWrite, Failure(path, errClose))
}

// viaPartial gives a hidden file the name of the path once it is whole.
func viaPartial(path string, write func(io.Writer) error, rename func(partial, path string) error) error {
	partial, err := writePartial(path, write)
	if err != nil {
		return err
	}
	defer os.Remove(partial)
	return Failure(path, rename(partial, path))
}

// writePartial writes a hidden file beside the path. It leaves none if it fails.
func writePartial(path string, write func(io.Writer) error) (partial string, err error) {
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", Failure(path, err)
	}
	partial = filepath.Join(folder, fmt.Sprintf(".%s.%s.partial", filepath.Base(path), rand.Text()))
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", Failure(path, err)
	}

	out := &watched{Writer: file}
	errWrite := write(out)
	errSync := file.Sync()
	errClose := file.Close()
	if err := cmp.Or(Failure(path, out.err), errWrite, Failure(path, cmp.Or(errSync, errClose))); err != nil {
		_ = os.Remove(partial) // the failure to write is the one to report
		return "", err
	}
	return partial, nil
}

// A watched writer keeps its first error, which is the cause of whatever its user then reports.
type watched struct {
	io.Writer
	err error
}

func (w *watched) Write(content []byte) (int, error) {
	n, err := w.Writer.Write(content)
	w.err = cmp.Or(w.err, err)
	return n, err
}
