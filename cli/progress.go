package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress returns a function that shows the share done, and one that ends the showing.
// A terminal gets a bar; a log gets a line now and then.
func (c *console) progress(doing string) (show func(share float64), end func()) {
	file, isFile := c.errOut.(*os.File)
	if isFile && term.IsTerminal(int(file.Fd())) {
		return c.progressBar(doing)
	}
	return c.progressLines(doing), func() {}
}

func (c *console) progressLines(doing string) (show func(share float64)) {
	const every = 10 * time.Second
	next := time.Now().Add(every)
	return func(share float64) {
		if now := time.Now(); now.After(next) {
			next = now.Add(every)
			c.say(doing, fmt.Sprintf("%.0f%%", 100*share))
		}
	}
}

func (c *console) progressBar(doing string) (show func(share float64), end func()) {
	const steps = 1000
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(c.errOut),
		progressbar.OptionSetDescription(doing),
		progressbar.OptionThrottle(50*time.Millisecond),
		progressbar.OptionClearOnFinish(),
		progressbar.OptionSetWidth(30),
	)
	// A bar that cannot be drawn is no reason to stop.
	show = func(share float64) { _ = bar.Set(int(share * steps)) }
	end = func() { _ = bar.Clear() }
	return show, end
}
