package engine

import (
	"errors"
	"fmt"

	"github.com/ndnroam/ndnroam/ndncache"
)

// afterPolicy follows anything that may have called the node's policy.
func (n *node) afterPolicy() {
	if fault := n.Cache.Fault(); fault != nil {
		n.blame(fault)
	}
	n.setPolicyTimer()
}

// blame ends the run with a fault of the node's policy, unless there has been one before.
func (n *node) blame(fault error) {
	r := n.run
	if r.fault == nil {
		r.fault = fmt.Errorf("node %s, at %.6g s: %w", n.spec.Name, r.queue.Now.Seconds(), fault)
	}
}

// An echo places a control message in a chain of answers that has taken no time, as on links with no delay.
type echo struct {
	at      ndncache.Time
	answers int32
}

// mostAnswers is the length of such a chain that counts as endless.
const mostAnswers = 10_000

var errEndlessAnswers = errors.New("its Receive answers every answer, on a link with no delay, so time stands still; " +
	"leave some messages unanswered, or give the link a delay")

// nextEcho returns the echo of a message that the node's policy sends now.
func (n *node) nextEcho() echo {
	now := n.run.queue.Now
	heard := n.run.answering
	if heard == nil || heard.at != now {
		return echo{at: now}
	}
	if heard.answers == mostAnswers {
		n.blame(errEndlessAnswers)
	}
	return echo{at: now, answers: heard.answers + 1}
}
