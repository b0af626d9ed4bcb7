package walk

import (
	"path"
	"path/filepath"
	"strings"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// takeLabels returns a label for each path, which no other path has.
func (w *Walker) takeLabels(paths []string) []string {
	labels := labelsOf(paths)
	w.labels = map[string]bool{}
	for _, label := range labels {
		w.labels[label] = true
	}
	return labels
}

// takeInnerLabels does the same for the members of an archive. One that a file
// elsewhere has taken gets the archive's own label in front.
func (w *Walker) takeInnerLabels(paths []string, archive string) []string {
	labels := labelsOf(paths)
	for i, label := range labels {
		if w.labels[label] && label != archive {
			labels[i] = archive + "/" + label
		}
	}
	for _, label := range labels {
		w.labels[label] = true
	}
	return labels
}

// labelsOf gives each path the shortest of its names that tells it from the other paths.
func labelsOf(paths []string) []string {
	names := make([][]string, len(paths))
	// owners holds the paths that have each name. A path that is given twice is still one.
	owners := map[string]map[string]bool{}
	for i, p := range paths {
		names[i] = namesOf(p)
		whole := names[i][len(names[i])-1]
		for _, name := range names[i] {
			if owners[name] == nil {
				owners[name] = map[string]bool{}
			}
			owners[name][whole] = true
		}
	}

	labels := make([]string, len(paths))
	for i, own := range names {
		for _, name := range own {
			labels[i] = name
			if len(owners[name]) == 1 {
				break
			}
		}
	}
	return labels
}

// namesOf returns a path's stem, then that with ever more of its folders, then its base, and last the whole.
func namesOf(p string) (names []string) {
	if p == stdinPath {
		return []string{stdinName}
	}
	whole := path.Clean(filepath.ToSlash(p))
	name := input.Stem(whole)
	names = append(names, name)
	folders := strings.FieldsFunc(path.Dir(whole), func(r rune) bool { return r == '/' })
	for i := len(folders) - 1; i >= 0 && folders[i] != "."; i-- {
		name = folders[i] + "/" + name
		names = append(names, name)
	}
	return append(names, path.Base(whole), whole)
}
