// Package suggest words the remedy for a mistyped name.
package suggest

import (
	"fmt"
	"strings"
)

// Remedy says which of the known names was probably meant, or else lists them.
func Remedy(typed string, known []string) string {
	if len(known) == 0 {
		return "there are none to choose from"
	}
	best, least := "", 1+max(1, min(3, len(typed)/2))
	for _, name := range known {
		if d := distance(strings.ToLower(typed), strings.ToLower(name)); d < least {
			best, least = name, d
		}
	}
	if best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	const most = 30
	if len(known) > most {
		return "choose from " + strings.Join(known[:most], ", ") + " and others"
	}
	return "choose from " + strings.Join(known, ", ")
}

// distance counts the edits from a to b, a swap of neighbours being one.
func distance(a, b string) int {
	if len(a) > 2*len(b)+4 {
		return len(a)
	}
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], d[i-2][j-2]+1)
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
