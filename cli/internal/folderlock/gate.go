package folderlock

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/gofrs/flock"
)

// behindGate does something while no other process touches the folder's locks.
func (l *Lock) behindGate(ctx context.Context, do func() error) error {
	defer os.Remove(l.pathOf("")) // only if it is empty
	gate, err := l.enter(ctx)
	if err != nil {
		return err
	}
	defer gate.Close()
	defer os.Remove(gate.Path())
	return do()
}

// enter tries again whenever the one before it has just taken the gate's file, or its folder, away.
func (l *Lock) enter(ctx context.Context) (*flock.Flock, error) {
	const mostTries = 1000
	var err error
	for range mostTries {
		gate := l.fileCalled(gateFile)
		err = l.lockGate(ctx, gate)
		if err == nil {
			return gate, nil
		}
		_ = gate.Unlock()
		wasRemoved := errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrExist) || errors.Is(err, syscall.ESTALE)
		if !wasRemoved {
			break
		}
	}
	return nil, err
}

func (l *Lock) lockGate(ctx context.Context, gate *flock.Flock) error {
	if err := os.MkdirAll(l.pathOf(""), 0o777); err != nil {
		return err
	}
	if _, err := gate.TryLockContext(ctx, retryDelay); err != nil {
		return err
	}

	locked, err := gate.Stat()
	if err != nil {
		return err
	}
	named, err := os.Stat(gate.Path())
	if err == nil && !os.SameFile(locked, named) {
		return fs.ErrNotExist
	}
	return err
}
