package walk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/format"
	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// list replaces each folder that has no format of its own by the files in it, and adds up the sizes.
func (w *Walker) list(paths []string) (files []string, size int64, err error) {
	for _, path := range paths {
		found, foundSize, err := w.listPath(path)
		if err != nil {
			return nil, 0, err
		}
		files = append(files, found...)
		size += foundSize
	}
	if len(files) == 0 {
		return nil, 0, fmt.Errorf("no file to read in %q; name one, or - for standard input", paths)
	}
	return files, size, nil
}

func (w *Walker) listPath(path string) (files []string, size int64, err error) {
	if path == stdinPath {
		return []string{path}, 0, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w; check the path", path, errors.Unwrap(err))
	}
	if f, _ := w.formatOfFolder(path); f != nil || !info.IsDir() {
		return []string{path}, info.Size(), nil
	}
	return listFolder(path)
}

func listFolder(folder string) (files []string, size int64, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, 0, err
	}
	for _, entry := range entries {
		if entry.IsDir() || isAside(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil {
			files = append(files, filepath.Join(folder, entry.Name()))
			size += info.Size()
		}
	}
	return files, size, nil
}

// isAside reports whether a file in a folder or archive is not one of its traces.
func isAside(name string) bool {
	name = strings.ToLower(name)
	isHidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_")
	return isHidden || strings.HasPrefix(name, "readme") || strings.HasSuffix(name, "params")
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
		if isAside(entry.Name()) {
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
