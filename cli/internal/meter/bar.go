package meter

import (
	"fmt"
	"io"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A bar is the one line of a terminal that is written over and over.
type bar struct {
	out io.Writer
	// drawn is nil while the line is blank.
	drawn *progressbar.ProgressBar
}

// barFor returns nil unless out is a terminal.
func barFor(out io.Writer) *bar {
	file, isFile := out.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return &bar{out: out}
}

// draw ignores errors, as clear does: a bar that cannot be drawn is no reason to stop.
func (b *bar) draw(label string, p *pace) {
	const steps = 1000
	if b.drawn == nil {
		b.drawn = progressbar.NewOptions(steps,
			progressbar.OptionSetWriter(b.out),
			progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
		)
	}
	if left, known := p.left(); known {
		label = fmt.Sprintf("%s, about %v left", label, left)
	}
	// A bar that has been full draws no more.
	_ = b.drawn.Set(min(int(p.latest.share*steps), steps-1))
	b.drawn.Describe(label)
}

// clear does nothing if there is no bar.
func (b *bar) clear() {
	if b != nil && b.drawn != nil {
		_ = b.drawn.Clear()
		b.drawn = nil
	}
}
