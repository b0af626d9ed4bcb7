package input

import (
	"archive/zip"
	"fmt"
	"io/fs"

	"github.com/ndnroam/ndnroam/internal/text"
)

// A Folder is files that make sense only together, on disk or in a zip file.
type Folder struct {
	Source
	Files fs.FS
}

// ReadBinary runs read on the unpacked bytes of one of the files.
func (f *Folder) ReadBinary(path string, read func(*Binary) error) error {
	return f.open(path, func(file *Binary) error { return file.ReadBytes(read) })
}

// open lends one of the files, unpacked, to use.
func (f *Folder) open(path string, use func(*Binary) error) error {
	source := f.Inner(f.Name + "/" + path)
	file, err := f.Files.Open(path)
	if err != nil {
		return fmt.Errorf("%s: %w", source.Name, err)
	}
	defer file.Close()
	content, err := text.Unpack(f.Context, file)
	if err != nil {
		return fmt.Errorf("%s: %w", source.Name, err)
	}
	return use(&Binary{Source: source, Content: content})
}

// ReadText runs read on one of the files as text.
func (f *Folder) ReadText(path string, read func(*Text) error) error {
	_, zipped := f.Files.(*zip.Reader)
	return f.open(path, func(file *Binary) error {
		return file.ReadText(func(t *Text) error {
			err := read(t)
			if zipped {
				// Published files often end without a line end, and a zip file has its own check.
				t.File.Unterminated = false
			}
			return err
		})
	})
}
