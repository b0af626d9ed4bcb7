// Package meter tells the person who waits how far the work has got, and how long it will take.
// It goes by a clock of its own, so it speaks even while the work says nothing.
package meter

import (
	"fmt"
	"io"
	"slices"
	"sync"
	"time"
)

// A Meter is a listener for package progress. A terminal gets a bar, and a log a line now and then.
type Meter struct {
	out io.Writer
	// bar is nil unless out is a terminal.
	bar *bar

	lock sync.Mutex
	// tasks are in the order in which they began, so the later are steps of the earlier.
	tasks []*task
	// shown is the one that the bar was last drawn for.
	shown *task
	timer *time.Timer
	noted map[string]bool
}

const period = 200 * time.Millisecond

// New returns a meter that writes to out.
func New(out io.Writer) *Meter {
	return &Meter{out: out, bar: barFor(out), noted: map[string]bool{}}
}

// Begin starts a task. Once it has ended, nothing more is written of it.
func (m *Meter) Begin(doing string) (show func(share float64), end func()) {
	m.lock.Lock()
	defer m.lock.Unlock()
	t := &task{doing: doing, began: time.Now()}
	m.tasks = append(m.tasks, t)
	if m.timer == nil {
		m.timer = time.AfterFunc(period, m.tick)
	}
	return t.show, func() { m.end(t) }
}

func (m *Meter) end(t *task) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.tasks = slices.DeleteFunc(m.tasks, func(other *task) bool { return other == t })
	if t == m.shown {
		m.bar.clear()
	}
}

// Note writes a line, unless it has been written before.
func (m *Meter) Note(line string) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.noted[line] {
		return
	}
	m.noted[line] = true
	m.bar.clear()
	fmt.Fprintln(m.out, "note:", line)
}

func (m *Meter) tick() {
	m.lock.Lock()
	defer m.lock.Unlock()
	if len(m.tasks) == 0 {
		m.timer = nil
		return
	}
	now := time.Now()
	for _, t := range m.tasks {
		t.look(now)
	}
	m.speak(now)
	m.timer.Reset(period)
}

func (m *Meter) speak(now time.Time) {
	t := m.speaker(now)
	label := t.doing
	step := m.tasks[len(m.tasks)-1]
	isWorthNaming := step.doing != t.doing && now.Sub(step.began) >= period
	if isWorthNaming && t.isUnderWay() {
		label = fmt.Sprintf("%s (%s)", t.doing, step.doing)
	}

	if m.bar != nil {
		m.shown = t
		m.bar.draw(label, &t.pace)
	} else if line, isDue := t.line(now); isDue {
		fmt.Fprintf(m.out, "%s: %s\n", label, line)
	}
}

// speaker returns the widest task that is under way, or else the narrowest that has been going for a while.
func (m *Meter) speaker(now time.Time) *task {
	if i := slices.IndexFunc(m.tasks, (*task).isUnderWay); i >= 0 {
		return m.tasks[i]
	}
	for _, t := range slices.Backward(m.tasks) {
		if now.Sub(t.began) >= firstEstimate {
			return t
		}
	}
	return m.tasks[0]
}
