package link

import "slices"

// singles is the framing in which each frame has one packet or one fragment, in the order that they came.
type singles struct {
	// header is what the MAC adds to a payload.
	header   int32
	overhear bool
	// outlastsAcks has a packet go on after a fragment that arrived but was never acknowledged, as fading
	// often has it. NDNLP sends every fragment; those after one that is lost would be of no use.
	outlastsAcks bool
	senders      []singleSender
	spare        spares[reassembly]
}

type singleSender struct {
	queue queue[Packet]
	// fragment is the one being sent of the queue's first packet, and failures counts its own.
	fragment, failures int32
	// isUnconfirmed is set once a fragment of that packet has run out of attempts.
	isUnconfirmed bool
	// reassemblies has an item for each node that received the packet's first fragment.
	reassemblies []reassembly
}

func (g *singles) enqueue(p Packet) { g.senders[p.From].queue.push(p) }

func (g *singles) addressee(sender int32) int32 { return g.senders[sender].queue.first().To }

func (g *singles) fill(sender int32, f *frame) {
	s := &g.senders[sender]
	f.size = g.header + fragmentSize(s.queue.first().Size, s.fragment)
}

func (g *singles) receive(sender int32, received []receipt, arrivals []arrival) []arrival {
	s := &g.senders[sender]
	p := s.queue.first()
	// A lone broadcast is never repeated, so its receivers need no record.
	isLoneBroadcast := p.To == Broadcast && p.Size <= mtu
	if !isLoneBroadcast && s.reassemblies == nil {
		s.reassemblies = g.spare.take()
	}
	for _, r := range received {
		if !p.isFor(r.node) && !g.overhear {
			continue
		}
		if isLoneBroadcast || s.reassemble(r.node, p) {
			arrivals = append(arrivals, arrival{Packet: p, node: r.node})
		}
	}
	return arrivals
}

// reassemble notes that a node has the current fragment, and reports whether
// that gives it the whole packet for the first time.
func (s *singleSender) reassemble(node int32, p Packet) (isWhole bool) {
	i := slices.IndexFunc(s.reassemblies, func(r reassembly) bool { return r.node == node })
	if i < 0 {
		if s.fragment > 0 {
			return false
		}
		i = len(s.reassemblies)
		s.reassemblies = append(s.reassemblies, reassembly{node: node})
	}
	r := &s.reassemblies[i]
	if r.pieces != s.fragment {
		return false // it has missed a fragment, or has this one already
	}
	r.pieces++
	return r.pieces == fragmentCount(p.Size)
}

func (g *singles) settle(sender int32, succeeded bool, endings []ending) []ending {
	s := &g.senders[sender]
	p := s.queue.first()
	if !succeeded {
		s.failures++
		if s.failures < maxAttempts {
			return endings
		}
		s.isUnconfirmed = true
	}
	s.fragment++
	s.failures = 0
	goesOn := succeeded || g.outlastsAcks && s.hasAllSoFar(p.To)
	if goesOn && s.fragment < fragmentCount(p.Size) {
		return endings
	}

	ended := ending{Packet: p, delivered: !s.isUnconfirmed}
	s.queue.dropFirst()
	s.fragment = 0
	s.isUnconfirmed = false
	g.spare.giveBack(&s.reassemblies)
	return append(endings, ended)
}

func (s *singleSender) hasAllSoFar(node int32) bool {
	return slices.Contains(s.reassemblies, reassembly{node: node, pieces: s.fragment})
}
