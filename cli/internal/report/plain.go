package report

import (
	"fmt"
	"strings"

	"github.com/ndnroam/ndnroam/internal/text"
)

// Plain lays out the sections' tables for a terminal.
func Plain(sections []Section) string { return joinTables(sections, "%s\n%s", (*text.Table).String) }

// Markdown lays them out for a page of the manual.
func Markdown(sections []Section) string {
	return joinTables(sections, "### %s\n\n%s", (*text.Table).Markdown)
}

// joinTables writes each table by a format that takes its heading and then its text.
func joinTables(sections []Section, format string, layOut func(*text.Table) string) string {
	var parts []string
	for _, s := range sections {
		if s.Table != nil {
			parts = append(parts, fmt.Sprintf(format, s.Heading, layOut(s.Table)))
		}
	}
	return strings.Join(parts, "\n")
}
