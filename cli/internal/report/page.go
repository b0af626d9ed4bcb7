package report

import (
	"bufio"
	"cmp"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"path/filepath"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
	"github.com/ndnroam/ndnroam/internal/text"
)

// A Page is one HTML file that needs no other.
type Page struct {
	Title, Finding string
	// Version is that of the build that the results are from.
	Version  string
	Sections []Section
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
	images, err := p.saveCharts(filepath.Join(folder, "charts"))
	if err != nil {
		return err
	}
	functions := template.FuncMap{
		"clip":   clip,
		"first":  clipList,
		"cells":  clipTable,
		"cut":    isCutShort,
		"script": func() template.JS { return template.JS(mapScript) },
		"chart":  func(c Chart) template.URL { return images[c.File] },
	}
	page, err := template.New("page").Funcs(functions).Parse(pageTemplate)
	if err != nil {
		return err
	}

	return atomicfile.Stream(filepath.Join(folder, PageFile), func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		errExecute := page.Execute(buffered, p)
		errFlush := buffered.Flush()
		return cmp.Or(errExecute, errFlush)
	})
}

// saveCharts returns each chart, by its file, as the source of an image. There it can hold no script, whatever its labels say.
func (p Page) saveCharts(folder string) (map[string]template.URL, error) {
	images := map[string]template.URL{}
	for _, section := range p.Sections {
		for _, c := range section.Charts {
			svg, err := c.save(folder)
			if err != nil {
				return nil, err
			}
			images[c.File] = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
		}
	}
	return images, nil
}
