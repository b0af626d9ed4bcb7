package engine

import "github.com/ndnroam/ndnroam/ndncache"

// armPolicy sets the policy's timer, if it is due sooner than it is set for.
func (n *node) armPolicy() {
	if due := n.spec.nextPresent(max(n.Cache.Due(), n.run.queue.Now)); due < n.armed && due < n.run.Duration {
		n.armed = due
		n.run.port.Schedule(due, policyTimer, n.index(), 0)
	}
}

func (n *node) runPolicy(now ndncache.Time) {
	if now == n.armed {
		n.armed = ndncache.Never
		n.Expire(now)
		n.Cache.OnTimer(now, n)
		n.armPolicy()
	}
}

func (n *node) receiveControl(now ndncache.Time, from int32, p *packet) {
	// A node can do nothing about a message that it cannot read.
	_ = n.Cache.OnControl(now, ndncache.NodeID(from), p.message, n)
}

// Send carries a control message of the node's policy.
func (n *node) Send(to ndncache.NodeID, message []byte) {
	now := n.run.queue.Now
	if !n.spec.Present(now) {
		return
	}
	for _, face := range n.Faces {
		c := n.run.channels[face.Link]
		if to == ndncache.Everyone {
			n.sendControl(c, face.Peer, message)
		} else if face.Peer == to || c.neighbours != nil && c.neighbours.Linked(now, now, n.index(), int32(to)) {
			n.sendControl(c, to, message)
			return
		}
	}
}

func (n *node) sendControl(c *channel, to ndncache.NodeID, message []byte) {
	handle, p := n.run.packets.Take()
	p.kind, p.message = controlPacket, append(p.message[:0], message...)
	c.traffic.Messages += int64(controlOverhead + len(message))
	c.send(n.run.queue.Now, handle, n.index(), to, controlOverhead+len(message))
}
