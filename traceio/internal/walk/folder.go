package walk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// deepest is the limit on the levels of folders that are searched for files.
const deepest = 8

// A listedFile is a file, or a folder that has a format of its own.
type listedFile struct {
	path string
	size int64
	// wasFound is set for one that the user has not named, but only its folder.
	wasFound bool
}

// list replaces each folder that has no format of its own by the files in it.
func (w *Walker) list(paths []string) (files []listedFile, err error) {
	for _, path := range paths {
		found, err := w.listPath(path)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("no file to read in %q; name one, or - for standard input", paths)
	}
	return files, nil
}

func (w *Walker) listPath(path string) ([]listedFile, error) {
	if path == stdinPath {
		return []listedFile{{path: path}}, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; check the path", path, errors.Unwrap(err))
	}
	if !info.IsDir() {
		return []listedFile{{path: path, size: info.Size()}}, nil
	}
	return w.listFolder(path, deepest)
}

// listFolder returns the files in a folder or, if it has none, those in its own folders.
func (w *Walker) listFolder(folder string, depth int) (files []listedFile, err error) {
	if f, _ := w.formatOfFolder(folder); f != nil {
		return []listedFile{{path: folder}}, nil
	}
	files, inner, err := entriesOf(folder)
	if err != nil {
		return nil, err
	}
	if len(inner) > 0 && (len(files) > 0 || depth == 0) {
		w.passedOver = inner[0]
		w.Reading.Ledger.Warn("%s: only its own files were read; name its folders too, such as %s, if they belong",
			folder, inner[0])
		return files, nil
	}
	for _, path := range inner {
		found, err := w.listFolder(path, depth-1)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// entriesOf follows links.
func entriesOf(folder string) (files []listedFile, folders []string, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, nil, err
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		info, err := os.Stat(path)
		switch {
		case text.IsAside(entry.Name()):
		case err != nil:
			return nil, nil, fmt.Errorf("%s: %w; remove it, or mend the link", path, errors.Unwrap(err))
		case info.IsDir():
			folders = append(folders, path)
		default:
			files = append(files, listedFile{path: path, size: info.Size(), wasFound: true})
		}
	}
	return files, folders, nil
}

// formatOfFolder returns nil for a path that is no folder, or one of files that are read one by one.
func (w *Walker) formatOfFolder(path string) (f *format.Format, root string) {
	pathsTo := func(depth int) []string { return appendPaths(nil, path, "", depth) }
	return w.Formats.OfFolder(pathsTo, w.Reading.Given.Format)
}

// appendPaths appends what is in a folder down to a depth, each after a prefix. What cannot be listed has no paths.
func appendPaths(paths []string, folder, prefix string, depth int) []string {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if text.IsAside(entry.Name()) {
			continue
		}
		path := prefix + entry.Name()
		paths = append(paths, path)
		if entry.IsDir() && depth > 1 {
			paths = appendPaths(paths, filepath.Join(folder, entry.Name()), path+"/", depth-1)
		}
	}
	return paths
}

// readFolder has a format read the folder at root among the files.
func (w *Walker) readFolder(source input.Source, f *format.Format, files fs.FS, root string) error {
	files, err := fs.Sub(files, root)
	if err != nil {
		return fmt.Errorf("%s: %w", source.Name, err)
	}
	if named := source.Given.Format; named != "" && named != f.Name {
		return fmt.Errorf("%s is %s, not %s; leave out --format", source.Name, f.Folder.Noun, named)
	}
	w.noteFormat(f.Name)
	return f.Folder.Read(&input.Folder{Source: source, Files: files})
}
