package bounds

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replay/internal/link"
)

// An intake is the times for which a node is in contact with any other that could have some of a release.
type intake []stretch

type stretch struct {
	from, until ndncache.Time
	// before is the length of all the earlier stretches.
	before time.Duration
}

// after returns when the stretches have added up to a length.
func (in intake) after(length time.Duration) ndncache.Time {
	last := sort.Search(len(in), func(i int) bool { return in[i].before >= length }) - 1
	if last < 0 {
		return ndncache.Never
	}
	at := in[last].from.Add(length - in[last].before)
	if at > in[last].until {
		return ndncache.Never
	}
	return at
}

func (s *Spread) intakeOf(f *front, node int32) intake {
	s.lock.Lock()
	defer s.lock.Unlock()
	if f.intakes == nil {
		f.intakes = make([]intake, len(s.world.Nodes))
	}
	if f.intakes[node] == nil {
		f.intakes[node] = merged(s.stretchesOf(f, node))
	}
	return f.intakes[node]
}

func (s *Spread) stretchesOf(f *front, node int32) (stretches []stretch) {
	for _, radio := range s.world.Nodes[node].Radios {
		if !s.carries(radio) {
			continue
		}
		for _, contact := range s.allContacts(radio, node) {
			if from := max(contact.Up, f.arrivals[contact.Peer]); from < contact.Down {
				stretches = append(stretches, stretch{from: from, until: contact.Down})
			}
		}
	}
	return stretches
}

// merged joins the stretches that overlap, since a radio receives one frame at a time.
func merged(stretches []stretch) intake {
	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	joined := intake{}
	for _, next := range stretches {
		if len(joined) == 0 {
			joined = append(joined, next)
			continue
		}
		last := &joined[len(joined)-1]
		if next.from <= last.until {
			last.until = max(last.until, next.until)
		} else {
			next.before = last.before + last.until.Sub(last.from)
			joined = append(joined, next)
		}
	}
	return joined
}

// receivingTime is the least in which a node could take in a content, with all of its object. It is 0 if the node has a link with no such limit.
func (s *Spread) receivingTime(content, node int32) time.Duration {
	mbps := 0.0
	if len(s.world.Routing.Wired(node)) > 0 {
		mbps = math.Inf(1)
	}
	for _, radio := range s.world.Nodes[node].Radios {
		if s.carries(radio) {
			mbps += s.world.Radios[radio].PeakMbps
		}
	}
	if mbps == 0 {
		return 0 // it has no link, and so no arrival
	}
	return time.Duration(link.SendingTime(int32(s.world.Catalogue.Bytes(content)), mbps))
}
