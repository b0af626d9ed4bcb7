package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// Failure says why a path could not be written, and what to do. It is nil if the error is.
func Failure(path string, err error) error {
	if err == nil {
		return nil
	}
	// The system's own error may name the hidden file, which is gone.
	if failed, isOfPath := errors.AsType[*fs.PathError](err); isOfPath {
		err = failed.Err
	}
	if failed, isOfLink := errors.AsType[*os.LinkError](err); isOfLink {
		err = failed.Err
	}

	remedy := "write to another place"
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		remedy = "the disk is full, so make room or " + remedy
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, err, remedy)
}
