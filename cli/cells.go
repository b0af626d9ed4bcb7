package cli

import (
	"slices"

	"github.com/ndnroam/ndnroam/cli/internal/report"
	"github.com/ndnroam/ndnroam/internal/text"
	"github.com/ndnroam/ndnroam/replay"
)

// describeCells returns a function that says what a sweep's first cell assumed and dropped, and then what is new in each other.
func (c *console) describeCells() func(report.Settings, replay.Summary) {
	said := map[string]bool{}
	unsaid := func(lines []string) []string {
		lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return said[line] })
		for _, line := range lines {
			said[line] = true
		}
		return lines
	}

	return func(cell report.Settings, s replay.Summary) {
		news := replay.Summary{Assumed: unsaid(s.Assumed), Notes: unsaid(s.Notes)}
		for _, warning := range s.Warnings {
			if slices.Contains(news.Notes, warning) {
				news.Warnings = append(news.Warnings, warning)
			}
		}
		if tally := []string{text.Tally(s.Dropped)}; len(unsaid(tally)) > 0 {
			news.Dropped = s.Dropped
		}

		hasNews := len(news.Assumed)+len(news.Notes)+len(news.Dropped) > 0
		if hasNews && len(cell) > 0 {
			c.say("with", cell.String())
		}
		c.describe(news)
	}
}
