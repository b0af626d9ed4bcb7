package meter

import (
	"fmt"
	"math"
	"time"

	"github.com/ndnroam/ndnroam/internal/text"
)

// A mark is how far a task had got at one time.
type mark struct {
	at    time.Time
	share float64
}

// A pace follows a task's speed over the latter half or more of its time. So a
// slow or a quick start is soon forgotten.
type pace struct {
	first, older, newer, latest mark
	movedAt                     time.Time
}

func (p *pace) note(m mark) {
	// A share falls when the task starts over, as with each file of several.
	if p.latest.share == 0 || m.share < p.latest.share {
		*p = pace{first: m, older: m, newer: m}
	}
	if m.share > p.latest.share {
		p.movedAt = m.at
	}
	p.latest = m
	timeHasDoubled := m.at.Sub(p.newer.at) >= p.newer.at.Sub(p.first.at)
	if timeHasDoubled && m.share > p.newer.share {
		p.older = p.newer
		p.newer = m
	}
}

// isUnderWay is false for a task that is at either end, or has stopped telling its share.
func (p *pace) isUnderWay() bool {
	const longestStill = 3 * time.Second
	return p.latest.share < 1 && p.latest.at.Sub(p.movedAt) < longestStill
}

// seconds has room for more than the 292 years of a Duration.
type seconds float64

// left returns the time to the end, if there is enough to go by.
func (p *pace) left() (left seconds, known bool) {
	const shortestWatch = time.Second
	gained := p.latest.share - p.older.share
	if gained <= 0 || !p.isUnderWay() || p.latest.at.Sub(p.first.at) < shortestWatch {
		return 0, false
	}
	taken := p.latest.at.Sub(p.older.at).Seconds()
	return seconds(taken * (1 - p.latest.share) / gained), true
}

// String uses the largest unit of which there are two or more.
func (s seconds) String() string {
	units := []struct {
		name   string
		length seconds
	}{
		{name: "years", length: 365 * 24 * 3600},
		{name: "days", length: 24 * 3600},
		{name: "h", length: 3600},
		{name: "min", length: 60},
	}
	for _, unit := range units {
		if s >= 2*unit.length {
			const most = 1e15
			return text.Count(int64(math.Round(min(most, float64(s/unit.length))))) + " " + unit.name
		}
	}
	return fmt.Sprintf("%.0f s", math.Ceil(float64(s)))
}
