package atomicfile

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// A Batch is the files of one folder that belong together. None gets its name
// before all are written, so that the folder never holds a mix of old and new.
type Batch struct {
	folder  string
	written []pending
	// replacesAny is whether one of the files is there already.
	replacesAny bool
	err         error
}

// A pending file is whole, and waits for its name.
type pending struct{ partial, path string }

// NewBatch starts a batch, which must be ended with [Batch.Commit].
func NewBatch(folder string) *Batch { return &Batch{folder: folder} }

// Write adds a file, by its path within the folder.
func (b *Batch) Write(name string, content []byte) { b.Stream(name, writing(content)) }

// Stream is Write for what write writes.
func (b *Batch) Stream(name string, write func(io.Writer) error) {
	path := followLink(filepath.Join(b.folder, name))
	if isSpecial(path) {
		b.Fail(writeThrough(path, write))
		return
	}
	if _, err := os.Lstat(path); err == nil {
		b.replacesAny = true
	}

	partial, err := writePartial(path, write)
	if err != nil {
		b.Fail(err)
		return
	}
	b.written = append(b.written, pending{partial: partial, path: path})
}

// Fail records why a file could not be made. It ignores nil.
func (b *Batch) Fail(err error) { b.err = cmp.Or(b.err, err) }

// Commit gives the files their names, and returns the first failure. After one,
// earlier files all stay as they were. If there are none, what could be written is kept.
func (b *Batch) Commit() error {
	defer b.removePartials()
	if b.err != nil && b.replacesAny {
		return fmt.Errorf("%w (the earlier files in %s are as they were)", b.err, b.folder)
	}
	for _, file := range b.written {
		b.Fail(Failure(file.path, os.Rename(file.partial, file.path)))
	}
	return b.err
}

func (b *Batch) removePartials() {
	for _, file := range b.written {
		_ = os.Remove(file.partial) // gone already, if it has its name
	}
}
