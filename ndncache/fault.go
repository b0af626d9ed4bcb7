package ndncache

import (
	"fmt"
	"time"
)

// Fault returns the first thing that the policy did which no forwarder can carry
// out, or nil. The store goes on working. The faults are:
//
//   - It set a tag that is not valid, which was then not sent.
//   - Its Tick, or a Wake during it, asked 1,000 times in a row for the next tick
//     within a microsecond. A policy that is catching up on missed ticks may.
//   - Its Claim never reported false.
func (c *Cache[V]) Fault() error { return c.fault }

func (c *Cache[V]) noteFault(format string, args ...any) {
	if c.fault == nil {
		c.fault = fmt.Errorf(format, args...)
	}
}

// checkTags follows a policy's turn with a packet.
func (c *Cache[V]) checkTags(tags *Tags) {
	if tags.misused {
		c.noteInvalidTag(tags)
	}
}

func (c *Cache[V]) noteInvalidTag(tags *Tags) {
	c.noteFault("it sets tag %d, which is not valid and so is never sent; use 948, 952 or 956", tags.invalid)
	tags.misused = false
	tags.invalid = 0
}

const (
	// shortestWait is the least time to the next tick that lets a clock get on.
	shortestWait = time.Microsecond
	// mostHastyTicks is the length of a streak that counts as a stall.
	mostHastyTicks = 1000
)

// A streak is the latest ticks, if each asked for the next with no wait to speak of.
type streak struct {
	ticks int
	// longestWait is the longest that any of them asked for. It is negative for a time in the past.
	longestWait time.Duration
}

// add takes the wait that a tick asked for.
func (s *streak) add(wait time.Duration) {
	isCatchingUp := wait > s.longestWait
	switch {
	case wait >= shortestWait:
		*s = streak{}
	case s.ticks == 0 || isCatchingUp:
		*s = streak{ticks: 1, longestWait: wait}
	default:
		s.ticks++
	}
}

// checkTick follows a tick that asked for the next at a time.
func (c *Cache[V]) checkTick(next Time) {
	wait := next.Sub(c.now)
	c.hasty.add(wait)
	if c.hasty.ticks == mostHastyTicks {
		c.noteFault("its Tick keeps asking for the next tick %s, so time stands still; "+
			"return a later time, such as now.Add(time.Second), or ndncache.Never", describeWait(wait))
	}
}

func describeWait(wait time.Duration) string {
	switch {
	case wait < 0:
		return "in the past"
	case wait == 0:
		return "now"
	}
	return "after " + wait.String()
}
