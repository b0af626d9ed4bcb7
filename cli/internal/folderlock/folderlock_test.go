package folderlock

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func withAll(string) bool { return true }

func TestOfClashingWorkThatStartsAtOnceExactlyOneGoesOn(t *testing.T) {
	for range 5 {
		folder := filepath.Join(t.TempDir(), "new")
		taken := make(chan *Lock, 4)
		var all sync.WaitGroup
		for _, work := range []string{"a", "b", "c", "c"} {
			all.Go(func() {
				lock, err := Take(t.Context(), folder, work, withAll)
				if err == nil {
					taken <- lock
				} else if _, isBusy := errors.AsType[*BusyError](err); !isBusy {
					t.Error(err)
				}
			})
		}
		all.Wait()
		fixture.Equal(t, "holders", len(taken), 1)
		(<-taken).Release()
	}
}

func TestThoseThatWaitTakeTurns(t *testing.T) {
	folder := t.TempDir()
	var inside atomic.Int32
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			lock, err := Await(t.Context(), folder, "merge")
			if err != nil {
				t.Error(err)
				return
			}
			fixture.Equal(t, "holders", inside.Add(1), 1)
			time.Sleep(2 * time.Millisecond)
			inside.Add(-1)
			lock.Release()
		})
	}
	all.Wait()
	fixture.Equal(t, "files left", len(fixture.Must(os.ReadDir(folder))(t)), 0)
}
