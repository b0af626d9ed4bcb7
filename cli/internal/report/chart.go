package report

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
