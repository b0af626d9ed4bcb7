package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/folderlock"
)

// An Owner is the work for which a process holds a folder.
type Owner struct {
	Role  Role
	Shard Shard
}

// A Role is a kind of work. It begins the name of a lock's file.
type Role string

// The roles.
const (
	// Runner does the runs of a shard, which may be all.
	Runner Role = "sweep"
	// Submitter waits for a Slurm job, and Task is one of that job's shards.
	Submitter Role = "slurm"
	Task      Role = "task"
	// Writer writes results that are not the folder's own sweep's.
	Writer Role = "results"
	// merger writes those that are. It clashes only with another.
	merger Role = "merge"
)

// Whole is the shard of all runs.
var Whole = Shard{Index: 0, Count: 1}

func (o Owner) name() string { return fmt.Sprintf("%s %d of %d", o.Role, o.Shard.Index, o.Shard.Count) }

// ownerNamed takes work that it does not know, as of a later release, for that of the whole folder.
func ownerNamed(name string) Owner {
	var o Owner
	_, err := fmt.Sscanf(name, "%s %d of %d", &o.Role, &o.Shard.Index, &o.Shard.Count)
	if err != nil || o.Shard.Count < 1 {
		return Owner{Role: Writer, Shard: Whole}
	}
	return o
}

func (o Owner) clashes(other Owner) bool {
	areOneJob := (o.Role == Task && other.Role == Submitter) || (o.Role == Submitter && other.Role == Task)
	return !areOneJob && other.Role != merger && o.Shard.overlaps(other.Shard)
}

func (o Owner) String() string {
	switch {
	case o.Role == Writer:
		return "another command"
	case o.Role == Submitter:
		return "a sweep that waits for Slurm"
	case o.Shard == Whole:
		return "a sweep"
	}
	return fmt.Sprintf("shard %d/%d of a sweep", o.Shard.Index, o.Shard.Count)
}

// overlaps reports whether two shards of a long enough sweep have a run in common. By the Chinese
// remainder theorem they do if their first runs differ by a multiple of what divides both counts.
func (s Shard) overlaps(other Shard) bool {
	divisor, rest := s.Count, other.Count
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	return (s.Index-other.Index)%divisor == 0
}

// Take holds a folder, unless it is in use for work that clashes with the owner's.
func (o Owner) Take(ctx context.Context, path string) (*folderlock.Lock, error) {
	lock, err := folderlock.Take(ctx, path, o.name(), func(name string) bool { return o.clashes(ownerNamed(name)) })
	if busy, isBusy := errors.AsType[*folderlock.BusyError](err); isBusy {
		return nil, fmt.Errorf("%s is in use by %v, which is still running; wait for it to end, or give another --out",
			path, ownerNamed(busy.Work))
	}
	if err == nil && o.Role == Writer && isOfSweep(path) {
		lock.Release()
		return nil, fmt.Errorf("%s holds a sweep, whose results these would replace; give another --out", path)
	}
	return lock, err
}

// AwaitMerging holds the folder for writing its results. Merges take turns, so the last to write has seen the most runs.
func (f *Folder) AwaitMerging(ctx context.Context) (*folderlock.Lock, error) {
	return folderlock.Await(ctx, f.path, Owner{Role: merger, Shard: Whole}.name())
}

// OwnerBeside returns one that is at work in the folder of a lock, beside its holder.
func OwnerBeside(ctx context.Context, lock *folderlock.Lock) (owner Owner, found bool) {
	work := lock.OtherWork(ctx)
	return ownerNamed(work), work != ""
}

func isOfSweep(path string) bool {
	_, err := os.Stat(filepath.Join(path, planFile))
	return err == nil
}

// IsAt reports whether a path leads to the folder.
func (f *Folder) IsAt(path string) bool {
	own, errOwn := os.Stat(f.path)
	other, errOther := os.Stat(path)
	return errOwn == nil && errOther == nil && os.SameFile(own, other)
}

// IsRecord reports whether a path is that of a sweep's plan, map or runs, which only the sweep may write.
func IsRecord(path string) bool {
	folder, name := filepath.Split(path)
	if name == planFile || name == mapFile {
		return isOfSweep(folder)
	}
	isAmongRuns := filepath.Base(folder) == runsFolder && strings.HasSuffix(name, ".json")
	return isAmongRuns && isOfSweep(filepath.Join(folder, ".."))
}
