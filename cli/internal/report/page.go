package report

import (
	"bufio"
	"cmp"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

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

// AddTo adds report.html to a folder's files, and each chart as SVG and PDF.
func (p Page) AddTo(files *atomicfile.Batch) {
	images := p.addCharts(files)
	files.Stream(PageFile, func(w io.Writer) error { return p.write(w, images) })
}

func (p Page) write(w io.Writer, images map[string]template.URL) error {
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

	buffered := bufio.NewWriter(w)
	errExecute := page.Execute(buffered, p)
	errFlush := buffered.Flush()
	return cmp.Or(errExecute, errFlush)
}

// addCharts returns each chart, by its file, as the source of an image. There it can hold no script, whatever its labels say.
func (p Page) addCharts(files *atomicfile.Batch) map[string]template.URL {
	images := map[string]template.URL{}
	for _, section := range p.Sections {
		for _, c := range section.Charts {
			svg := c.addTo(files)
			images[c.File] = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
		}
	}
	return images
}
