package text

import "strings"

// IsAside reports whether a file in a folder or an archive is not one of its traces, by its name.
func IsAside(name string) bool {
	name = strings.ToLower(name)
	isHidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_")
	isGuide := strings.Contains(name, "readme") || strings.HasPrefix(name, "licen") || strings.HasSuffix(name, ".pdf")
	// BonnMotion's settings and GeoLife's modes of transport go with the traces beside them.
	isSidecar := strings.HasSuffix(name, "params") || name == "labels.txt"
	return isHidden || isGuide || isSidecar
}
