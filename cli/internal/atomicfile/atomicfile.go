// Package atomicfile writes files that are there whole or not at all, even if the process is killed.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Write writes a file, and makes its folder if need be.
func Write(path string, content []byte) error {
	return Stream(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// Stream is Write for what write writes.
func Stream(path string, write func(io.Writer) error) error {
	info, err := os.Lstat(path)
	if err == nil && !info.Mode().IsRegular() {
		return writeThrough(path, write)
	}
	return replace(path, write)
}

// writeThrough is for a device, a pipe or a link, which must not be replaced.
func writeThrough(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	errWrite := write(file)
	errClose := file.Close()
	return errors.Join(errWrite, errClose)
}

// replace writes a hidden file beside the path, and renames it once it is whole.
func replace(path string, write func(io.Writer) error) error {
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	partial := filepath.Join(folder, fmt.Sprintf(".%s.%s.partial", filepath.Base(path), rand.Text()))
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}

	errWrite := write(file)
	errSync := file.Sync()
	errClose := file.Close()
	if err := errors.Join(errWrite, errSync, errClose); err != nil {
		errRemove := os.Remove(partial)
		return errors.Join(err, errRemove)
	}
	return os.Rename(partial, path)
}
