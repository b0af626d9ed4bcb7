// Package folderlock keeps processes from working in one folder at once, unless their work goes together.
//
// Each holds the system's lock on a file that is named after its work. The system
// lets go when a process dies, so a file that was left behind stops nobody.
package folderlock

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
)

const (
	locksFolder = ".locks"
	// The gate is held while the other files are looked at, made or removed.
	gateFile   = "gate"
	retryDelay = 20 * time.Millisecond
)

// A BusyError says what work is going on in a folder.
type BusyError struct{ Work string }

func (e *BusyError) Error() string { return "it is in use for " + e.Work }

// A Lock is one process's hold on a folder.
type Lock struct {
	// Doubt is set if the file system would not lock, and so nobody is kept out.
	Doubt error

	folder     string
	madeFolder bool
	held       *flock.Flock
}

// Take makes a folder if need be, and holds it for some work, whose name must suit a file.
// The error is a [BusyError] if the same work is going on there, or any that clashes.
func Take(ctx context.Context, folder, work string, clashes func(other string) bool) (*Lock, error) {
	_, err := os.Stat(folder)
	l := &Lock{folder: folder, madeFolder: errors.Is(err, fs.ErrNotExist)}

	err = l.behindGate(ctx, func() error {
		inTheWay := l.firstHeld(func(other string) bool { return other == work || clashes(other) })
		if inTheWay != "" {
			return &BusyError{Work: inTheWay}
		}
		return l.hold(work)
	})
	if _, isBusy := errors.AsType[*BusyError](err); isBusy || ctx.Err() != nil {
		l.Release()
		return nil, errors.Join(err, ctx.Err())
	}
	if _, cannotWrite := errors.AsType[*fs.PathError](err); cannotWrite {
		return nil, atomicfile.Failure(folder, err)
	}
	if err != nil {
		l.Doubt = fmt.Errorf("%s cannot be locked (%w), so see to it that no other command writes there", folder, err)
	}
	return l, nil
}

// Await is Take for work that clashes only with itself, and waits its turn.
func Await(ctx context.Context, folder, work string) (*Lock, error) {
	for {
		l, err := Take(ctx, folder, work, func(string) bool { return false })
		if _, isBusy := errors.AsType[*BusyError](err); !isBusy || ctx.Err() != nil {
			return l, err
		}
		time.Sleep(retryDelay)
	}
}

// OtherWork names some work in the folder beside the lock's own, or is "" if there is none.
func (l *Lock) OtherWork(ctx context.Context) (work string) {
	if l.held == nil {
		return ""
	}
	// Without the gate, nothing is known of any.
	_ = l.behindGate(ctx, func() error {
		work = l.firstHeld(func(other string) bool { return l.pathOf(other) != l.held.Path() })
		return nil
	})
	return work
}

// Release lets go, and leaves nothing of its own behind. What it fails to remove does no harm.
func (l *Lock) Release() {
	if l.held != nil {
		const patience = 5 * time.Second
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		_ = l.behindGate(ctx, func() error { return errors.Join(l.held.Unlock(), os.Remove(l.held.Path())) })
		_ = l.held.Unlock()
		l.held = nil
	}
	if l.madeFolder {
		_ = os.Remove(l.folder) // only if it is empty
	}
}

func (l *Lock) pathOf(name string) string { return filepath.Join(l.folder, locksFolder, name) }

// fileCalled opens for writing, since NFS gives an exclusive lock only then.
func (l *Lock) fileCalled(name string) *flock.Flock {
	return flock.New(l.pathOf(name), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

func (l *Lock) hold(work string) error {
	file := l.fileCalled(work)
	isTaken, err := file.TryLock()
	if err != nil {
		return err
	}
	if !isTaken {
		return &BusyError{Work: work}
	}
	l.held = file
	return nil
}

// firstHeld returns the first work that matters and is going on. It removes the files of those that have died.
func (l *Lock) firstHeld(matters func(work string) bool) string {
	entries, _ := os.ReadDir(l.pathOf(""))
	for _, entry := range entries {
		work := entry.Name()
		isOfNFS := work[0] == '.' // its name for a file that was removed while open
		if work == gateFile || isOfNFS || !matters(work) {
			continue
		}
		file := l.fileCalled(work)
		isFree, err := file.TryLock()
		if err == nil && !isFree {
			return work
		}
		_ = file.Unlock()
		_ = os.Remove(file.Path())
	}
	return ""
}
