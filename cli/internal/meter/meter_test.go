package meter

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// linesOf returns what a log is told of some work, on a clock that takes no real time.
func linesOf(t *testing.T, work func(m *Meter)) (lines []string) {
	synctest.Test(t, func(*testing.T) {
		var log strings.Builder
		m := New(&log)
		work(m)
		m.lock.Lock()
		defer m.lock.Unlock()
		lines = strings.FieldsFunc(log.String(), func(r rune) bool { return r == '\n' })
	})
	return lines
}

// workSteadily takes the share from one value towards 1, at a speed that would need so long for the whole.
func workSteadily(show func(float64), from float64, whole, length time.Duration) {
	const step = 7 * time.Millisecond
	for spent := step; spent <= length; spent += step {
		time.Sleep(step)
		show(from + spent.Seconds()/whole.Seconds())
	}
}

func TestLongWorkSaysEarlyHowLong(t *testing.T) {
	lines := linesOf(t, func(m *Meter) {
		show, end := m.Begin("replaying")
		defer end()
		workSteadily(show, 0, 5*time.Hour, 4*time.Second)
	})
	fixture.Equal(t, "the log", strings.Join(lines, "|"), "replaying: 0%, about 5 h left")
}

func TestShortWorkSaysNothing(t *testing.T) {
	lines := linesOf(t, func(m *Meter) {
		show, end := m.Begin("replaying")
		workSteadily(show, 0, 6*time.Second, 6*time.Second)
		end()
		time.Sleep(time.Minute)
	})
	fixture.Equal(t, "lines", len(lines), 0)
}

func TestAQuickStartIsForgotten(t *testing.T) {
	lines := linesOf(t, func(m *Meter) {
		show, end := m.Begin("sweeping")
		defer end()
		workSteadily(show, 0, 4*time.Second, 2*time.Second)
		workSteadily(show, 0.5, 20*24*time.Hour, time.Minute)
	})
	fixture.Equal(t, "the last line", lines[len(lines)-1], "sweeping: 50%, about 10 days left")
}

func TestSilentWorkIsStillHeardFrom(t *testing.T) {
	lines := linesOf(t, func(m *Meter) {
		_, end := m.Begin("reading")
		defer end()
		time.Sleep(24 * time.Hour)
	})
	fixture.Equal(t, "the first line", lines[0], "reading: at work for 6 s, with no telling yet how long it will take")
	// A day has 144 gaps of ten minutes, and the first half hour some shorter ones.
	fixture.Near(t, "lines in a day", float64(len(lines)), 160, 15)
}

func TestAStepSpeaksForWorkThatStandsStill(t *testing.T) {
	lines := linesOf(t, func(m *Meter) {
		showReading, endReading := m.Begin("reading")
		defer endReading()
		showReading(0.94)
		show, end := m.Begin("finding contacts")
		defer end()
		workSteadily(show, 0, 30*time.Minute, 5*time.Second)
	})
	fixture.Equal(t, "the log", strings.Join(lines, "|"), "finding contacts: 0%, about 30 min left")
}

func TestANoteIsGivenOnce(t *testing.T) {
	lines := linesOf(t, func(m *Meter) {
		m.Note("1 run at a time")
		m.Note("1 run at a time")
	})
	fixture.Equal(t, "the log", strings.Join(lines, "|"), "note: 1 run at a time")
}
