package report

import (
	"bufio"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/internal/text"
)

// A Page is one HTML file that needs no other.
type Page struct {
	Title, Finding string
	Sections       []Section
}

// A Section is a heading and whichever of the other parts are set.
type Section struct {
	Heading, Text string
	Charts        []Chart
	Table         *text.Table
	List          []string
	Map           *Map
}

//go:embed page.html
var pageTemplate string

//go:embed map.js
var mapScript string

// Tables and lists are cut to these sizes, which keeps a page under 10 MB.
const (
	mostRows, mostColumns = 120, 16
	longestCell           = 120
)

// Save writes report.html into a folder, and each chart into its charts folder as SVG and PDF.
func (p Page) Save(folder string) error {
	clip := func(most int, s string) string { return fmt.Sprintf("%.*s", most, text.Printable(s)) }
	page, err := template.New("page").Funcs(template.FuncMap{
		"clip":   clip,
		"script": func() template.JS { return template.JS(mapScript) },
		"first":  func(list []string) []string { return list[:min(len(list), mostRows)] },
		"cells": func(t *text.Table) (rows [][]string) {
			for _, row := range t.Rows[:min(len(t.Rows), mostRows)] {
				rows = append(rows, slices.Clone(row[:min(len(row), mostColumns)]))
				for i, cell := range rows[len(rows)-1] {
					rows[len(rows)-1][i] = clip(longestCell, cell)
				}
			}
			return rows
		},
		"cut": func(t *text.Table) bool { return len(t.Rows) > mostRows || len(t.Rows[0]) > mostColumns },
		// As an image, a chart can hold no script, whatever its labels say.
		"chart": func(c Chart) (template.URL, error) {
			svg, err := c.save(filepath.Join(folder, "charts"))
			return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), err
		},
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return atomicfile.Stream(filepath.Join(folder, "report.html"), func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		return errors.Join(page.Execute(buffered, p), buffered.Flush())
	})
}

func (c Chart) save(folder string) (svg []byte, err error) {
	for _, format := range []string{"pdf", "svg"} {
		if svg, err = c.render(format); err != nil {
			return nil, err
		}
		if err = atomicfile.Write(filepath.Join(folder, c.File+"."+format), svg); err != nil {
			return nil, err
		}
	}
	return svg, nil
}

// Plain lays out the sections' tables for a terminal.
func Plain(sections []Section) string { return joinTables(sections, "%s\n%s", (*text.Table).String) }

// Markdown lays them out for a page of the manual.
func Markdown(sections []Section) string {
	return joinTables(sections, "### %s\n\n%s", (*text.Table).Markdown)
}

func joinTables(sections []Section, form string, layOut func(*text.Table) string) string {
	var parts []string
	for _, s := range sections {
		if s.Table != nil {
			parts = append(parts, fmt.Sprintf(form, s.Heading, layOut(s.Table)))
		}
	}
	return strings.Join(parts, "\n")
}
