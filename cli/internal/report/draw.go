package report

import (
	"bytes"
	"fmt"
	"image/color"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/ndnroam/ndnroam/cli/internal/atomicfile"
)

// palette is Okabe and Ito's, which stays distinct under colour blindness.
var palette = [...]color.RGBA{
	{R: 0, G: 114, B: 178, A: 255},   // blue
	{R: 213, G: 94, B: 0, A: 255},    // vermilion
	{R: 0, G: 158, B: 115, A: 255},   // bluish green
	{R: 204, G: 121, B: 167, A: 255}, // reddish purple
	{R: 230, G: 159, B: 0, A: 255},   // orange
	{R: 86, G: 180, B: 233, A: 255},  // sky blue
	{R: 60, G: 60, B: 60, A: 255},    // dark grey
	{R: 150, G: 150, B: 150, A: 255}, // light grey
}

var gridColour = color.Gray{Y: 232}

var chartFont = font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}

// Lengths are in points.
const (
	fontSize  = 10
	lineWidth = 1.4
	dotRadius = 3.6

	marginLeft   = 2
	marginRight  = 10
	marginTop    = 6
	legendIndent = 40
	legendGap    = 4 // above the legend, and below it
	legendLine   = 12
)

// addTo adds the chart to a folder's files as PDF and SVG, and returns the SVG.
func (c Chart) addTo(files *atomicfile.Batch) (svg []byte) {
	c = c.relabelled(shortLabel)
	c.relabelled(forPDF).addAs("pdf", files, newPDFCanvas)
	return c.addAs("svg", files, newSVGCanvas)
}

// A canvasMaker returns an empty canvas of one format.
type canvasMaker func(width, height vg.Length) vg.CanvasWriterTo

func newSVGCanvas(width, height vg.Length) vg.CanvasWriterTo { return vgsvg.New(width, height) }

func (c Chart) addAs(ending string, files *atomicfile.Batch, newCanvas canvasMaker) []byte {
	content, err := c.render(newCanvas)
	if err != nil {
		files.Fail(err)
		return nil
	}
	files.Write(filepath.Join("charts", c.File+"."+ending), content)
	return content
}

// relabelled returns a copy of the chart with each of its texts changed.
func (c Chart) relabelled(change func(string) string) Chart {
	c.X = change(c.X)
	c.Y = change(c.Y)
	c.Series = slices.Clone(c.Series)
	for i := range c.Series {
		c.Series[i].Label = change(c.Series[i].Label)
	}
	return c
}

// render draws the chart. The legend goes below the plot, where it hides nothing.
func (c Chart) render(newCanvas canvasMaker) ([]byte, error) {
	p, err := c.plot()
	if err != nil {
		return nil, err
	}
	legend := p.Legend
	legend.Left = true
	legend.Top = true
	p.Legend = plot.NewLegend()

	width, plotHeight := c.plotSize()
	legendHeight := c.legendHeight()
	canvas := newCanvas(width, plotHeight+legendHeight)
	whole := draw.New(canvas)
	p.Draw(draw.Crop(whole, marginLeft, -marginRight, legendHeight, -marginTop))
	legend.Draw(draw.Crop(whole, legendIndent, 0, 0, -plotHeight-legendGap))

	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	return out.Bytes(), err
}

func (c Chart) plotSize() (width, height vg.Length) {
	switch c.Kind {
	case Ranking:
		const axisHeight, rowHeight = 50, 24
		return 720, vg.Length(axisHeight + rowHeight*len(c.Series))
	case Areas:
		return 330, 330
	default:
		return 430, 250
	}
}

func (c Chart) legendHeight() vg.Length {
	if c.Kind == Ranking {
		return 0 // its axis has the labels
	}
	return vg.Length(2*legendGap + legendLine*len(c.Series))
}

func (c Chart) plot() (*plot.Plot, error) {
	p := emptyPlot(c.X, c.Y)
	for i, s := range c.Series {
		if len(s.Points) == 0 {
			continue
		}
		if err := c.addSeries(p, i, s); err != nil {
			return nil, fmt.Errorf("chart %s: %w", c.File, err)
		}
	}

	switch c.Kind {
	case Ranking:
		setRankingAxes(p, c.Series)
	case LogLines:
		setLogarithmicX(p)
	}
	return p, nil
}

func emptyPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text = xLabel
	p.Y.Label.Text = yLabel

	fonts := []*font.Font{
		&p.X.Label.TextStyle.Font,
		&p.Y.Label.TextStyle.Font,
		&p.X.Tick.Label.Font,
		&p.Y.Tick.Label.Font,
		&p.Legend.TextStyle.Font,
	}
	for _, f := range fonts {
		*f = chartFont
	}

	grid := plotter.NewGrid()
	grid.Vertical.Color = gridColour
	grid.Horizontal.Color = gridColour
	p.Add(grid)
	return p
}

func (c Chart) addSeries(p *plot.Plot, index int, s Series) error {
	colour := palette[index%len(palette)]
	switch c.Kind {
	case Ranking:
		rowFromBottom := len(c.Series) - 1 - index
		return addRankedRow(p, s.Points[0], rowFromBottom)
	case Areas:
		return addSquares(p, s, colour)
	default:
		return addLine(p, s, colour)
	}
}

func addLine(p *plot.Plot, s Series, colour color.Color) error {
	line, err := plotter.NewLine(s)
	if err != nil {
		return err
	}
	line.Color = colour
	line.Width = lineWidth
	p.Add(line)
	p.Legend.Add(s.Label, line)
	return nil
}

func addSquares(p *plot.Plot, s Series, colour color.Color) error {
	squares, err := plotter.NewScatter(s)
	if err != nil {
		return err
	}
	squares.GlyphStyle = draw.GlyphStyle{Color: colour, Radius: dotRadius, Shape: draw.BoxGlyph{}}
	p.Add(squares)
	p.Legend.Add(s.Label, squares)
	return nil
}

// addRankedRow draws a mean as a dot, and its margin as a bar.
func addRankedRow(p *plot.Plot, mean Point, rowFromBottom int) error {
	mean.Y = float64(rowFromBottom)
	s := Series{Points: []Point{mean}}

	bar, err := plotter.NewXErrorBars(s)
	if err != nil {
		return err
	}
	dot, err := plotter.NewScatter(s)
	if err != nil {
		return err
	}
	dot.GlyphStyle = draw.GlyphStyle{Color: palette[0], Radius: dotRadius, Shape: draw.CircleGlyph{}}
	p.Add(bar, dot)
	return nil
}

// setRankingAxes labels the rows, and leaves room around the outermost dots.
func setRankingAxes(p *plot.Plot, rows []Series) {
	var labels []string
	for _, s := range slices.Backward(rows) {
		labels = append(labels, s.Label)
	}
	p.NominalY(labels...)

	// The rows are at 0 to len − 1, with 0.6 to spare at each end.
	p.Y.Min = -0.6
	p.Y.Max = float64(len(labels)) - 0.4

	const shareSpared = 0.05
	span := p.X.Max - p.X.Min
	if span == 0 {
		span = 1
	}
	room := shareSpared * span
	p.X.Min -= room
	p.X.Max += room
}

func setLogarithmicX(p *plot.Plot) {
	hasPositiveRange := p.X.Min > 0 && p.X.Max > p.X.Min
	if hasPositiveRange {
		p.X.Scale = plot.LogScale{}
		p.X.Tick.Marker = plot.LogTicks{Prec: -1}
	}
}
