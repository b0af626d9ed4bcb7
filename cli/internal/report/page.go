package report

import (
	"bufio"
	_ "embed"
	"encoding/base64"
	"errors"
	"html/template"
	"io"
	"path/filepath"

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

// Save writes report.html into a folder, and each chart into its charts folder as SVG and PDF.
func (p Page) Save(folder string) error {
	chartFolder := filepath.Join(folder, "charts")
	functions := template.FuncMap{
		"clip":   clip,
		"first":  clipList,
		"cells":  clipTable,
		"cut":    isCutShort,
		"script": func() template.JS { return template.JS(mapScript) },
		"chart":  func(c Chart) (template.URL, error) { return saveAndEmbed(c, chartFolder) },
	}
	page, err := template.New("page").Funcs(functions).Parse(pageTemplate)
	if err != nil {
		return err
	}

	return atomicfile.Stream(filepath.Join(folder, PageFile), func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		errExecute := page.Execute(buffered, p)
		errFlush := buffered.Flush()
		return errors.Join(errExecute, errFlush)
	})
}

// saveAndEmbed returns a chart as the source of an image, where it can hold no script, whatever its labels say.
func saveAndEmbed(c Chart, folder string) (template.URL, error) {
	svg, err := c.save(folder)
	if err != nil {
		return "", err
	}
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), nil
}
