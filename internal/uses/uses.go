// Package uses holds a scenario file for each of the things that vehicles fetch.
package uses

import "embed"

//go:embed *.toml
var files embed.FS

// Names lists the uses.
func Names() []string { return []string{"maps", "update", "traffic", "video", "web"} }

// Text returns the file of a use, or "" if there is none of that name.
func Text(name string) string {
	content, _ := files.ReadFile(name + ".toml")
	return string(content)
}
