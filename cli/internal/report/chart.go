package report

import (
	"bytes"
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ndnroam/ndnroam/internal/text"
)

// A Chart is drawn in the page, and saved beside it as File.svg and File.pdf.
type Chart struct {
	File, X, Y string
	Kind       ChartKind
	Series     []Series
}

// A ChartKind says how series are drawn.
type ChartKind uint8

// The kinds of chart.
const (
	Lines ChartKind = iota
	// LogLines has a logarithmic X.
	LogLines
	// Ranking has a row for each series, with its one point's X and Margin.
	Ranking
	// Areas draws each point as a square, on equal axes.
	Areas
)

// A Series is one line of a chart.
type Series struct {
	Label  string
	Points []Point
}

// A Point is one value of a series.
type Point struct{ X, Y, Margin float64 }

// Len is the number of points. It, with XY and XError, makes a series something to plot.
func (s Series) Len() int { return len(s.Points) }

// XY returns a point.
func (s Series) XY(i int) (x, y float64) { return s.Points[i].X, s.Points[i].Y }

// XError returns a point's margin.
func (s Series) XError(i int) (below, above float64) { return s.Points[i].Margin, s.Points[i].Margin }

// palette is Okabe and Ito's, which stays distinct under colour blindness.
var palette = [...]color.RGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{230, 159, 0, 255}, {86, 180, 233, 255}, {60, 60, 60, 255}, {150, 150, 150, 255},
}

func (c Chart) plot() (p *plot.Plot, width, height vg.Length, err error) {
	p, width, height = plot.New(), 430, 250
	p.X.Label.Text, p.Y.Label.Text = c.X, c.Y
	for _, f := range []*font.Font{&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font} {
		f.Variant, f.Size = "Sans", 10
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{232}, color.Gray{232}
	p.Add(grid)
	for i, s := range c.Series {
		if len(s.Points) > 0 {
			if err := c.add(p, i, s); err != nil {
				return nil, 0, 0, fmt.Errorf("chart %s: %w", c.File, err)
			}
		}
	}
	switch c.Kind {
	case Ranking:
		var labels []string
		for _, s := range slices.Backward(c.Series) {
			labels = append(labels, short(s.Label))
		}
		p.NominalY(labels...)
		room := 0.05 * cmp.Or(p.X.Max-p.X.Min, 1)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min-room, p.X.Max+room, -0.6, float64(len(labels))-0.4
		width, height = 720, vg.Length(50+24*len(labels))
	case Areas:
		width, height = 330, 330
	case LogLines:
		if p.X.Min > 0 && p.X.Max > p.X.Min {
			p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
		}
	case Lines:
	}
	return p, width, height, nil
}

func short(label string) string { return fmt.Sprintf("%.70s", text.Printable(label)) }

func (c Chart) add(p *plot.Plot, i int, s Series) error {
	colour := palette[i%len(palette)]
	if c.Kind == Lines || c.Kind == LogLines {
		line, err := plotter.NewLine(s)
		if err == nil {
			line.Color, line.Width = colour, 1.4
			p.Add(line)
			p.Legend.Add(short(s.Label), line)
		}
		return err
	}
	if c.Kind == Ranking {
		s.Points, colour = []Point{{s.Points[0].X, float64(len(c.Series) - 1 - i), s.Points[0].Margin}}, palette[0]
		bars, err := plotter.NewXErrorBars(s)
		if err != nil {
			return err
		}
		p.Add(bars)
	}
	dots, err := plotter.NewScatter(s)
	if err == nil {
		if dots.GlyphStyle = (draw.GlyphStyle{Color: colour, Radius: 3.6, Shape: draw.CircleGlyph{}}); c.Kind == Areas {
			dots.Shape = draw.BoxGlyph{}
			p.Legend.Add(short(s.Label), dots)
		}
		p.Add(dots)
	}
	return err
}

// render draws the chart as "svg" or "pdf". The legend goes below the plot, where it hides nothing.
func (c Chart) render(format string) ([]byte, error) {
	p, width, height, err := c.plot()
	if err != nil {
		return nil, err
	}
	legend, legendHeight := p.Legend, vg.Length(0)
	if p.Legend = plot.NewLegend(); c.Kind != Ranking {
		legendHeight = vg.Length(8 + 12*len(c.Series))
	}
	canvas, err := draw.NewFormattedCanvas(width, height+legendHeight, format)
	if err != nil {
		return nil, err
	}
	all := draw.New(canvas)
	p.Draw(draw.Crop(all, 2, -10, legendHeight, -6))
	legend.Left, legend.Top = true, true
	legend.Draw(draw.Crop(all, 40, 0, 0, -height-4))
	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	return out.Bytes(), err
}
