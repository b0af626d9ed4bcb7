package report

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"math"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas draws a chart as PDF. The plotting library's own takes all text for
// Windows-1252, dates each file, and needs room on the disk for its fonts.
//
// A PDF's origin is at the bottom left, as a canvas's is, but fpdf takes each y from the top.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	// lineWidths has one for each state that was pushed, and last the present one.
	lineWidths []vg.Length
}

const pdfFontFamily = "LiberationSans"

func newPDFCanvas(width, height vg.Length) vg.CanvasWriterTo {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	// Equal charts are to be equal bytes.
	noDate := time.Unix(0, 0).UTC()
	doc.SetCreationDate(noDate)
	doc.SetModificationDate(noDate)
	doc.SetCatalogSort(true)

	// fpdf pads the font's tables in place.
	doc.AddUTF8FontFromBytes(pdfFontFamily, "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	c := &pdfCanvas{doc: doc, width: width, height: height, lineWidths: []vg.Length{0}}
	c.Push()
	vg.Initialize(c)
	return c
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }

func (c *pdfCanvas) place(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) lineWidth() *vg.Length { return &c.lineWidths[len(c.lineWidths)-1] }

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	*c.lineWidth() = width
	c.doc.SetLineWidth(width.Points())
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, dash := range pattern {
		dashes[i] = dash.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

// SetColor takes every colour for opaque, as those of our charts are.
func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	rgb := color.RGBAModel.Convert(colour).(color.RGBA)
	red, green, blue := int(rgb.R), int(rgb.G), int(rgb.B)
	c.doc.SetDrawColor(red, green, blue)
	c.doc.SetFillColor(red, green, blue)
	c.doc.SetTextColor(red, green, blue)
}

func (c *pdfCanvas) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	c.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *pdfCanvas) Scale(x, y float64) { c.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (c *pdfCanvas) Push() {
	c.lineWidths = append(c.lineWidths, *c.lineWidth())
	c.doc.TransformBegin()
}

func (c *pdfCanvas) Pop() {
	c.lineWidths = c.lineWidths[:len(c.lineWidths)-1]
	c.doc.TransformEnd()
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	if *c.lineWidth() > 0 {
		c.trace(path)
		c.doc.DrawPath("D")
	}
}

func (c *pdfCanvas) Fill(path vg.Path) {
	c.trace(path)
	c.doc.DrawPath("F")
}

// trace follows a path of lines and arcs. Our charts have no curves.
func (c *pdfCanvas) trace(path vg.Path) {
	const degreesPerRadian = 180 / math.Pi
	for _, step := range path {
		x, y := c.place(step.Pos)
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.ArcComp:
			radius := step.Radius.Points()
			c.doc.ArcTo(x, y, radius, radius, 0, step.Start*degreesPerRadian, (step.Start+step.Angle)*degreesPerRadian)
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.LineTo(x, y)
		}
	}
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	x, y := c.place(at)
	c.doc.SetFont(pdfFontFamily, "", face.Font.Size.Points())
	c.doc.Text(x, y, text)
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetErrorf("a chart cannot hold an image")
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	c.Pop()
	var content bytes.Buffer
	if err := c.doc.Output(&content); err != nil {
		return 0, err
	}
	return content.WriteTo(w)
}
