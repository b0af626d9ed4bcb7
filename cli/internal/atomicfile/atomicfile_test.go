package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func contentOf(t *testing.T, path string) string { return string(fixture.Must(os.ReadFile(path))(t)) }

func TestCreateLeavesTheFirstAlone(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan")
	fixture.Check(t, Create(path, []byte("first")))
	fixture.Equal(t, "refused", errors.Is(Create(path, []byte("second")), fs.ErrExist), true)
	fixture.Equal(t, "content", contentOf(t, path), "first")
	fixture.Equal(t, "files", len(fixture.Must(os.ReadDir(folder))(t)), 1)
}

func TestAFileBehindALinkIsReplacedWholeOrNotAtAll(t *testing.T) {
	file := fixture.Write(t, "results", "finished")
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(file, link); err != nil {
		t.Skip(err)
	}

	fixture.Fails(t, Stream(link, func(w io.Writer) error {
		fixture.Must(io.WriteString(w, "half"))(t)
		return errors.New("broke off")
	}), "broke off")
	fixture.Equal(t, "after a failure", contentOf(t, file), "finished")

	fixture.Check(t, Write(link, []byte("new")))
	fixture.Equal(t, "after a success", contentOf(t, file), "new")
}
