// Package suggest words the remedy for a mistyped name.
package suggest

import (
	"fmt"
	"strings"
)

const (
	// mostEdits is how far a long name may be from the one that was meant.
	mostEdits  = 3
	mostListed = 30
)

// Remedy says which of the known names was probably meant, or else lists them.
func Remedy(typed string, known []string) string {
	if meant := nearest(typed, known); meant != "" {
		return fmt.Sprintf("did you mean %q?", meant)
	}
	return Choice(known)
}

// Choice tells a user what there is to choose from.
func Choice(known []string) string {
	if len(known) == 0 {
		return "there are none to choose from"
	}
	if len(known) > mostListed {
		return "choose from " + strings.Join(known[:mostListed], ", ") + " and others"
	}
	return "choose from " + strings.Join(known, ", ")
}

// nearest returns the first of the known names that are the fewest edits away, or "" if all are too far.
func nearest(typed string, known []string) string {
	allowed := max(1, min(mostEdits, len(typed)/2))
	best := ""
	fewest := allowed + 1
	for _, name := range known {
		edits := distance(strings.ToLower(typed), strings.ToLower(name))
		if edits < fewest {
			best = name
			fewest = edits
		}
	}
	return best
}

// distance counts the edits from a to b, a swap of neighbours being one.
func distance(a, b string) int {
	farTooLong := len(a) > 2*len(b)+4
	if farTooLong {
		return len(a)
	}

	// edits[i][j] is the distance from a[:i] to b[:j].
	edits := make([][]int, len(a)+1)
	for i := range edits {
		edits[i] = make([]int, len(b)+1)
		for j := range edits[i] {
			switch {
			case i == 0 || j == 0:
				edits[i][j] = i + j
			case a[i-1] == b[j-1]:
				edits[i][j] = edits[i-1][j-1]
			default:
				edits[i][j] = 1 + min(edits[i-1][j], edits[i][j-1], edits[i-1][j-1])
				if endInSwap(a[:i], b[:j]) {
					edits[i][j] = min(edits[i][j], edits[i-2][j-2]+1)
				}
			}
		}
	}
	return edits[len(a)][len(b)]
}

// endInSwap reports whether a ends with the last two bytes of b, the other way round.
func endInSwap(a, b string) bool {
	if len(a) < 2 || len(b) < 2 {
		return false
	}
	return a[len(a)-1] == b[len(b)-2] && a[len(a)-2] == b[len(b)-1]
}
