package input

import (
	"fmt"
	"io/fs"

	"github.com/ndnroam/ndnroam/internal/text"
)

// A Folder is files that make sense only together, on disk or in a zip file.
type Folder struct {
	Source
	Files fs.FS
}

// ReadText runs read on one of the files as text.
func (f *Folder) ReadText(path string, read func(*Text) error) error {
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

	unpacked := &Binary{Source: source, Content: content}
	return unpacked.ReadText(read)
}
