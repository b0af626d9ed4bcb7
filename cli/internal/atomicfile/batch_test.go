package atomicfile

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// saveUntilFull writes one file, and runs out of room for the next.
func saveUntilFull(folder string) error {
	files := NewBatch(folder)
	files.Write("small", []byte("new"))
	files.Stream("large", func(io.Writer) error { return syscall.ENOSPC })
	return files.Commit()
}

func TestABatchNeverMixesOldFilesWithNew(t *testing.T) {
	for _, earlier := range []string{"small", "large"} {
		folder := t.TempDir()
		fixture.Check(t, Write(filepath.Join(folder, earlier), []byte("old")))

		fixture.Fails(t, saveUntilFull(folder), "no space", "as they were")
		fixture.Equal(t, earlier, contentOf(t, filepath.Join(folder, earlier)), "old")
		fixture.Equal(t, "files", len(fixture.Must(os.ReadDir(folder))(t)), 1)
	}
}

func TestABatchKeepsWhatItCanInANewFolder(t *testing.T) {
	folder := t.TempDir()
	fixture.Fails(t, saveUntilFull(folder), "no space")
	fixture.Equal(t, "small", contentOf(t, filepath.Join(folder, "small")), "new")
	fixture.Equal(t, "files", len(fixture.Must(os.ReadDir(folder))(t)), 1)
}
